/** Compiles one file to a `Factory`, without looking at any other. */
import type * as Esbuild from 'esbuild';
import type { StaticImports } from '../../host/definitions';
import type { Side } from '../../protocol';
import { messagesOf } from './esbuild';
import { LITERAL, readLiteral } from './literals';
import { exportedNames, importedNames } from './names';
import { FILE, GLOBALS, REROUTED, wrap } from './wrapper';

export interface Source {
  readonly file: string;
  readonly contents: string | Uint8Array;
  readonly loader: Esbuild.Loader;
  readonly side: Side;
  /** The options of the bundle's tsconfig.json that bear on the output. */
  readonly typescript?: object;
  /**
   * Whether Node would take the file for an ES module. For such a file, the default export of a CommonJS module is all
   * of its exports.
   */
  readonly isNodeModule?: boolean;
}

export interface Translation {
  /** The text of a `Factory`. */
  readonly code: string;
  readonly map?: string;
  /** Present for an ES module. */
  readonly imports?: StaticImports;
  /** What an ES module exports, if that is known without running it. */
  readonly exports?: readonly string[];
}

/** Yields the calls that esbuild has to make, so that it can be carried out at once or in the background. */
type Work<Result> = Generator<[string | Uint8Array, Esbuild.TransformOptions], Result, Esbuild.TransformResult>;

const LOADERS: Readonly<Record<string, Esbuild.Loader>> = {
  ts: 'ts',
  mts: 'ts',
  cts: 'ts',
  tsx: 'tsx',
  js: 'jsx',
  jsx: 'jsx',
  mjs: 'js',
  cjs: 'js',
  json: 'json',
  css: 'css',
  txt: 'text',
};
/** The extensions of images and fonts, which are imported as data URLs. */
export const INLINED: readonly string[] = 'svg png jpg jpeg gif webp avif ico woff woff2 ttf otf eot'.split(' ');

/** What Vite gives the code of a page. */
export const WINDOW_CONSTANTS: Readonly<Record<string, string>> = {
  'process.env.NODE_ENV': '"production"',
  'import.meta.env': `${GLOBALS}.env`,
  'import.meta.hot': 'undefined',
};

export const TARGETS: Readonly<Record<Side, string>> = { main: 'node20', renderer: 'chrome130' };

/**
 * Stands in for a top-level `await`, which esbuild does not allow in CommonJS. It has the same length as `await`, and
 * the same precedence.
 */
const AWAIT = '~-~+~';
const IMPORT_LINE = new RegExp(
  String.raw`^(?:var import_\S* = |var \S+ = (?=__toESM)|__reExport\d*\(\S+, )(?:__toESM\d*\()?require\((${LITERAL})\)`,
  'gm',
);
const EXPORT_LINE = /^module\.exports = __toCommonJS\d*\(\S+\);$/m;
const IMPORT_CALL = /Promise\.resolve\(\)\.then\(\(\) => (__toESM\d*)\(require\(/g;

export function loaderFor(file: string): Esbuild.Loader | undefined {
  const extension = /\.(\w+)$/.exec(file)?.[1]?.toLowerCase() ?? '';
  return INLINED.includes(extension) ? 'dataurl' : Object.hasOwn(LOADERS, extension) ? LOADERS[extension] : undefined;
}

export async function translate(esbuild: typeof Esbuild, source: Source): Promise<Translation> {
  const work = translating(source);
  let step = work.next();
  while (!step.done) step = await esbuild.transform(...step.value).then(work.next.bind(work), work.throw.bind(work));
  return step.value;
}

export function translateSync(esbuild: typeof Esbuild, source: Source): Translation {
  const work = translating(source);
  let step = work.next();
  while (!step.done) {
    let result: Esbuild.TransformResult;
    try {
      result = esbuild.transformSync(...step.value);
    } catch (error) {
      step = work.throw(error);
      continue;
    }
    step = work.next(result);
  }
  return step.value;
}

function* translating(source: Source): Work<Translation> {
  const options = optionsFor(source);
  try {
    return finish(source, yield [source.contents, options], false);
  } catch (error) {
    if (!messagesOf(error).every(isAboutAwait)) throw error;
    return finish(source, yield* translatingAwaits(source, options), true);
  }
}

/**
 * Compiles a file with top-level await. It first reduces `for await` and `await using` to plain awaits. It then has
 * esbuild report where those are, and hides them from esbuild behind `AWAIT`.
 */
function* translatingAwaits({ contents }: Source, options: Esbuild.TransformOptions): Work<Esbuild.TransformResult> {
  // esbuild knows that the stand-in gives a number, and would drop a `??` or `?.` after it.
  const supported = { 'for-await': false, using: false, 'nullish-coalescing': false, 'optional-chain': false };
  const { code } = yield [contents, { ...options, format: 'esm', sourcemap: 'inline', supported }];
  const plain = { ...options, loader: 'js', define: {} } as const;
  const lines = code.split('\n');
  try {
    return yield [code, plain];
  } catch (error) {
    for (const { location } of messagesOf(error).filter(isAboutAwait)) {
      const line = Buffer.from(lines[location!.line - 1]!);
      line.write(AWAIT, location!.column);
      lines[location!.line - 1] = line.toString();
    }
  }
  const result = yield [lines.join('\n'), plain];
  return { ...result, code: result.code.replaceAll(AWAIT, 'await ') };
}

function isAboutAwait({ text }: Esbuild.Message): boolean {
  return text.startsWith('Top-level await');
}

function optionsFor({ file, loader, side, typescript }: Source): Esbuild.TransformOptions {
  return {
    loader,
    // With an .mjs name, esbuild would take each import for CommonJS, and lose the default export of an ES module.
    sourcefile: file.replace(/\.m([jt]s)$/i, '.$1'),
    format: 'cjs',
    target: TARGETS[side],
    supported: { 'dynamic-import': false },
    jsx: 'automatic',
    tsconfigRaw: { compilerOptions: typescript },
    // Leaves the first line to the wrapper.
    banner: '/**/',
    sourcemap: /^[jt]sx?$/.test(loader) && 'external',
    sourcesContent: !file.includes('node_modules'),
    logLevel: 'silent',
    define: { ...REROUTED[side], ...(side === 'renderer' && WINDOW_CONSTANTS), 'import.meta': `${FILE}.meta` },
  };
}

/**
 * A line that looks like one of esbuild's own counts as such only if it was not in the source, since the source may
 * itself be esbuild's output.
 */
function finish(source: Source, result: Esbuild.TransformResult, awaits: boolean): Translation {
  const isNew = (text: string): boolean => typeof source.contents !== 'string' || !source.contents.includes(text);
  const names = importedNames(result.code);
  const imports: [string, string[]][] = [];
  let code = result.code
    .replace(IMPORT_LINE, (line, quoted: string) => {
      if (!isNew(line)) return line;
      const specifier = readLiteral(quoted);
      imports.push([specifier, names.get(specifier) ?? []]);
      return `yield; ${line}`;
    })
    .replace(IMPORT_CALL, (call, toEsm: string) => (isNew(call) ? `${FILE}.import(${toEsm}, ((` : call));
  const toEsm = source.isNodeModule && /(__toESM\d*)(\(require\(|, \(\()/.exec(code)?.[1];
  if (toEsm) {
    const helper = new RegExp(`^var ${toEsm} = \\((\\w+), (\\w+), \\w+\\) => \\(`, 'm');
    code = code.replace(helper, `$&$2 = !${FILE}.isNamespace($1), `);
  }
  const exportLine = EXPORT_LINE.exec(code)?.[0];
  const hasExports = exportLine !== undefined && isNew(exportLine);
  const map = result.map || undefined;
  const exports = hasExports || !/\bexports\b/.test(code) ? exportedNames(result.code) : undefined;
  if (!awaits && !hasExports && imports.length === 0) return { code: wrap(source.side, 'script', code), map, exports };
  return { code: wrap(source.side, awaits ? 'awaiting' : 'module', code), map, imports, exports };
}
