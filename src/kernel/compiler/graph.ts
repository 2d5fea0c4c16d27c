/** Finds out which of a bundle's own files a source file needs, and what they take from libraries and other bundles. */
import { isBuiltin } from 'node:module';
import { extname, resolve } from 'node:path';
import type { OnLoadResult, OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import { isBuiltIntoMain, isFile, isPath, Resolver } from '../../node-host/modules/resolve';
import { loaderFor } from '../../node-host/modules/translate';
import { messageOf } from '../../util/errors';
import { isServed, type Loaded, QUERIED } from './assets';
import { findLibrary } from './job';
import type { Target } from './program';
import type { Session } from './session';

/**
 * Describes an import that leads out of the bundle's own code. It is attached to a warning, because esbuild gives an
 * import's position only in a message.
 */
export interface Outward {
  readonly kind: OnResolveArgs['kind'];
  readonly isLibrary: boolean;
}

export const PROVIDED_BESIDE_REACT = /^(penumbra-rcp(\/react)?|react-dom(\/client)?)$/;
export const PROVIDED_IN_WINDOW = new RegExp(`^react(/jsx-runtime)?$|${PROVIDED_BESIDE_REACT.source}`);

/** Whether a file is code or a style sheet, which has an effect only by being imported. */
export function isSource(file: string): boolean {
  return /^([jt]sx?|css)$/.test(loaderFor(file) ?? '');
}

/** `note` is told of each file exactly as the build saw it. A worker's libraries are part of its build. */
export function graphPlugin(session: Session, note: (id: string, loaded: Loaded) => void = () => {}): Plugin {
  const { job } = session;
  const resolver = new Resolver(job.aliases);

  const resolveName = ({ path: name, kind, resolveDir, pluginData }: OnResolveArgs): OnResolveResult | undefined => {
    const isQueried = pluginData === QUERIED;
    if (isPath(name)) return isQueried ? undefined : resolvePath(resolve(resolveDir, name), job.side);
    if (job.side === 'main' ? isBuiltIntoMain(name) : job.side === 'renderer' && PROVIDED_IN_WINDOW.test(name)) {
      return { external: true };
    }
    const alias = resolver.findAlias(name, resolveDir);
    if (alias) return { path: alias };
    if (name.startsWith('#')) return undefined;
    const library = session.findLibrary(resolveDir, name);
    const outward = (isLibrary: boolean): OnResolveResult => ({
      external: true,
      warnings: [{ text: name, detail: { kind, isLibrary } satisfies Outward }],
    });
    if (job.side === 'worker') return library ? undefined : resolveInWorker(name, resolveDir);
    if (isQueried) return undefined;
    if (!library) {
      const text = kind === 'import-statement' && explainMisplaced(name, job.side);
      return text ? { errors: [{ text }] } : outward(false);
    }
    // The window's libraries are compiled from the bundle's root. A library that is installed in a deeper node_modules
    // counts as the bundle's own code.
    if (job.side === 'renderer') return library === findLibrary(job, job.root, name) ? outward(true) : undefined;
    const text = kind === 'import-statement' && explainUnresolved(resolver, name, resolveDir);
    return text ? { errors: [{ text }] } : outward(true);
  };

  const load = (file: string, suffix: string): OnLoadResult => {
    const text = session.refusalOf(file);
    if (text) return { errors: [{ text }] };
    const loader = loaderFor(file);
    // A computed path stands for every file that it might mean.
    if (!loader) return { contents: '' };
    const loaded = { contents: loader === 'dataurl' ? session.read(file) : session.readText(file), loader };
    // A query makes a further instance of the file. The main side makes that as it runs.
    note(job.side === 'main' ? file : file + suffix, loaded);
    return loaded;
  };

  return {
    name: 'graph',
    setup(build): void {
      build.onResolve({ filter: /\.node$/ }, () => (job.side === 'main' ? { external: true } : undefined));
      build.onResolve({ filter: /./ }, (args) => (args.kind === 'entry-point' ? undefined : resolveName(args)));
      build.onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: 'module.exports = {};' }));
      build.onLoad({ filter: /./, namespace: 'file' }, ({ path, suffix }) => load(path, suffix));
    },
  };
}

function resolvePath(file: string, side: Target): OnResolveResult | undefined {
  if (loaderFor(file) || isServed(file) || !isFile(file)) return undefined;
  const way = side === 'main' ? 'read it with bundle.readText()' : 'import it with ?url for its address';
  return { errors: [{ text: `${extname(file)} files cannot be imported. Add ?raw for its text, or ${way}.` }] };
}

/** Libraries that also run under Node name its modules, and do not use them in a browser. */
function resolveInWorker(name: string, folder: string): OnResolveResult | undefined {
  if (folder.includes('node_modules')) return isBuiltIntoMain(name) ? { path: name, namespace: 'absent' } : undefined;
  return { errors: [{ text: `A worker has its bundle's files and libraries, and ${name} is neither.` }] };
}

function explainUnresolved(resolver: Resolver, name: string, folder: string): string | undefined {
  try {
    return resolver.resolve(name, folder, 'import') ? undefined : `Could not resolve "${name}"`;
  } catch (error) {
    return messageOf(error);
  }
}

function explainMisplaced(name: string, side: Target): string | undefined {
  if (side === 'main') {
    return PROVIDED_IN_WINDOW.test(name)
      ? `${name} exists only in the window. Move this code to renderer/.`
      : undefined;
  }
  return name.startsWith('node:') || isBuiltin(name) || name === 'electron'
    ? `${name} does not exist in the window. Use it in main/, and call that code through an action handler.`
    : undefined;
}
