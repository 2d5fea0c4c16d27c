/** Finds out which files a source file needs, and keeps its imports inside the bundle. */
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join, relative, sep } from 'node:path';
import type { BuildOptions, Loader, OnLoadResult, OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import type { Side } from '../../protocol';
import { decodeText } from '../descriptors/text';
import { isInside } from '../paths';

export interface Job {
  /** The real path of the bundle's folder. */
  readonly root: string;
  readonly path: string;
  readonly side: Side;
  /** Whether libraries may also come from the folders above the bundle. */
  readonly sharesLibraries: boolean;
}

export interface Input {
  readonly bytes: Uint8Array;
  readonly contents: string | Uint8Array;
  readonly loader: Loader;
}

const PROVIDED: Readonly<Record<Side, RegExp>> = {
  main: /^(penumbra-rcp|electron)$/,
  renderer: /^(penumbra-rcp(\/react)?|react(\/jsx-runtime)?|react-dom(\/client)?)$/,
};

const TEXT_LOADERS: Readonly<Record<string, Loader>> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.js': 'jsx',
  '.jsx': 'jsx',
  '.mjs': 'js',
  '.cjs': 'js',
  '.json': 'json',
  '.css': 'css',
  '.txt': 'text',
};

const ASSET = /\.(svg|png|jpe?g|gif|webp|avif|ico|woff2?|ttf|otf|eot)$/i;

export function loaderFor(file: string): Loader | undefined {
  return ASSET.test(file) ? 'dataurl' : TEXT_LOADERS[extname(file).toLowerCase()];
}

/** Whether a file is code or a style sheet, which has an effect only by being imported. */
export function isSource(file: string): boolean {
  return /^([jt]sx?|css)$/.test(loaderFor(file) ?? '');
}

/** Options for a build that writes nothing. `inputs` is filled with each file exactly as the build saw it. */
export function buildOptions(job: Job, entry: string, inputs: Map<string, Input>): BuildOptions & { write: false } {
  return {
    absWorkingDir: job.root,
    entryPoints: [entry],
    outdir: 'out',
    bundle: true,
    write: false,
    format: 'cjs',
    platform: job.side === 'main' ? 'node' : 'browser',
    jsx: 'automatic',
    // An editor's tsconfig.json maps package names to other bundles' files, which would bypass the wiring.
    tsconfigRaw: '{}',
    define: job.side === 'main' ? {} : { 'process.env.NODE_ENV': '"production"' },
    logLevel: 'silent',
    plugins: [bundlePlugin(job, inputs)],
  };
}

function bundlePlugin(job: Job, inputs: Map<string, Input>): Plugin {
  const libraries = new Set<string>();

  const resolveName = ({ path: name, kind, resolveDir }: OnResolveArgs): OnResolveResult | undefined => {
    if (isAbsolute(name) || kind === 'url-token' || kind === 'import-rule') return undefined;
    if (PROVIDED[job.side].test(name) || (job.side === 'main' && isBuiltin(name))) return { external: true };
    const library = findLibrary(job, resolveDir, name);
    if (library) return void libraries.add(library);
    const misplaced = explainMisplaced(name, job.side);
    if (misplaced && kind === 'import-statement') return { errors: [{ text: misplaced }] };
    // Only a message is given the import's position.
    return { external: true, warnings: [{ text: name, detail: kind }] };
  };

  const load = (file: string): OnLoadResult => {
    const refuse = (text: string): OnLoadResult => ({ errors: [{ text }] });
    const [folder] = relative(job.root, file).toLowerCase().split(sep);
    const loader = loaderFor(file);
    if (![job.root, ...libraries].some((allowed) => isInside(allowed, file))) {
      return refuse(`${file} is outside the bundle. Import a package that its own bundle exports instead.`);
    }
    if (folder === (job.side === 'main' ? 'renderer' : 'main')) {
      return refuse(`Code in ${folder}/ runs in the other process. Move what both sides need to common/.`);
    }
    if (!loader) return refuse(`${extname(file)} files cannot be imported. Read it with bundle.readText().`);
    if (/\.module\.css$/i.test(file) && folder !== 'node_modules') {
      return refuse('CSS modules are not supported. Import a plain .css file, and give its classes a prefix.');
    }
    const bytes = readFileSync(file);
    const contents = loader === 'dataurl' ? bytes : decodeText(bytes);
    inputs.set(file, { bytes, contents, loader });
    return { contents, loader };
  };

  return {
    name: 'bundle',
    setup(build): void {
      build.onResolve({ filter: /\.node$/ }, () => (job.side === 'main' ? { external: true } : undefined));
      build.onResolve({ filter: /^[^.#]/ }, resolveName);
      build.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => load(path));
    },
  };
}

/** The real folder of an npm package, looked for as Node does, but not above the bundle. */
function findLibrary({ root, sharesLibraries }: Job, from: string, specifier: string): string | undefined {
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  for (let folder = from; ; folder = dirname(folder)) {
    const candidate = join(folder, 'node_modules', name);
    if (existsSync(candidate)) return realpathSync(candidate);
    if ((folder === root && !sharesLibraries) || folder === dirname(folder)) return undefined;
  }
}

function explainMisplaced(name: string, side: Side): string | undefined {
  if (side === 'main') {
    return PROVIDED.renderer.test(name) ? `${name} exists only in the window. Move this code to renderer/.` : undefined;
  }
  return isBuiltin(name) || name === 'electron'
    ? `${name} does not exist in the window. Use it in main/, and call that code through an action handler.`
    : undefined;
}
