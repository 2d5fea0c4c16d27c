/** Imports of what is not code, and those with one of Vite's queries. Each becomes a small module. */
import { pathToFileURL } from 'node:url';
import type { Loader, OnLoadResult, Plugin } from 'esbuild';
import { messagesOf } from '../../node-host/modules/esbuild';
import { GLOBALS } from '../../node-host/modules/wrapper';
import { urlPathOf } from './job';
import { LIBRARIES } from './program';
import type { Session } from './session';
import { compileStyleSheet } from './styles';

export interface Loaded {
  readonly contents: string | Uint8Array;
  readonly loader: Loader;
}

/** The namespace of an import with a query. */
export const QUERIED = 'query';
export const QUERY = /\?(worker|url|raw|inline|no-inline|init)(&(url|inline|no-inline|worker))*$/;

/** These are imported as their URL. Images and fonts are imported as data URLs. */
const SERVED = /\.(apng|bmp|jfif|mp4|webm|ogg|mp3|wav|flac|aac|opus|mov|m4a|vtt|pdf|webmanifest)$/i;

export function isServed(file: string): boolean {
  return SERVED.test(file);
}

/** `note` is told what each module was made into, by its id. */
export function assetPlugin(session: Session, note: (id: string, loaded: Loaded) => void = () => {}): Plugin {
  const load = async (id: string, file: string, query = ''): Promise<OnLoadResult> => {
    // When libraries are compiled, any file that they import may be read.
    if (session.job.path === LIBRARIES) session.admit(file.replace(/[^/\\]*$/, ''));
    const text = session.refusalOf(file);
    if (text) return { errors: [{ text }] };
    try {
      const loaded = await loadAsset(session, file, query.split(/[?&]/));
      note(id, loaded);
      return loaded;
    } catch (error) {
      return { errors: messagesOf(error) };
    }
  };
  return {
    name: 'assets',
    setup(build): void {
      build.onResolve({ filter: QUERY }, async ({ path, kind, resolveDir }) => {
        const [query = ''] = QUERY.exec(path)!;
        const name = path.slice(0, -query.length);
        const { errors, path: file } = await build.resolve(name, { kind, resolveDir, pluginData: QUERIED });
        return errors.length > 0
          ? { errors: errors.map(({ text }) => ({ text })) }
          : { path: file + query, namespace: QUERIED };
      });
      build.onLoad({ filter: /./, namespace: QUERIED }, ({ path }) =>
        load(`${QUERIED}:${path}`, path.replace(QUERY, ''), QUERY.exec(path)?.[0]),
      );
      for (const filter of [/\.css$/i, SERVED])
        build.onLoad({ filter, namespace: 'file' }, ({ path }) => load(path, path));
    },
  };
}

async function loadAsset(session: Session, file: string, query: readonly string[]): Promise<Loaded> {
  const { root, side } = session.job;
  const code = (contents: string): Loaded => ({ contents, loader: 'js' });
  const url =
    side === 'main'
      ? JSON.stringify(pathToFileURL(file).href)
      : `${GLOBALS}.filesUrl + ${JSON.stringify(urlPathOf(root, file) + (query.includes('worker') ? '?worker' : ''))}`;
  if (query.includes('raw')) return { contents: session.readText(file), loader: 'text' };
  if (query.includes('url')) return code(`export default ${url};`);
  if (query.includes('worker')) {
    return code(`export default function (options) { return new Worker(${url}, { type: 'module', ...options }); }`);
  }
  if (query.includes('init')) {
    const bytes =
      side === 'main'
        ? `require('node:fs').readFileSync(new URL(${url}))`
        : `await (await fetch(${url})).arrayBuffer()`;
    return code(`export default async (imports) => (await WebAssembly.instantiate(${bytes}, imports)).instance;`);
  }
  if (/\.css$/i.test(file)) return code(await compileStyleSheet(session, file, query.includes('inline')));
  if (query.includes('inline')) return { contents: session.read(file), loader: 'dataurl' };
  return code(`export default ${url};`);
}
