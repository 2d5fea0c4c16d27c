import { dirname, resolve } from 'node:path';
import { WINDOW_ENV } from '../../host/definitions';
import { GLOBALS } from '../../node-host/modules/wrapper';
import { libraryFolderOf } from '../../util/specifiers';
import { assetPlugin, QUERIED, QUERY } from './assets';
import { META, named, outputOf, withMetas, withSources } from './emit';
import { graphPlugin } from './graph';
import type { Program } from './program';
import type { Session } from './session';

/** What a worker has in place of its bundle's globals. It may start workers of its own, which end with it. */
const PRELUDE = String.raw`var ${GLOBALS} = {
  filesUrl: /^.*?\/bundles\/\d+\//.exec(location.href)[0],
  env: ${JSON.stringify(WINDOW_ENV)},
  metaOf: (path) => ({ url: ${GLOBALS}.filesUrl + path, resolve: (name) => new URL(name, ${GLOBALS}.filesUrl + path).href }),
};
self.Worker = class extends self.Worker {
  constructor(url, options) { super(String(url).startsWith(${GLOBALS}.filesUrl) && !/[?#]/.test(url) ? url + '?worker' : url, options); }
};`.replace(/\n */g, ' ');

const STARTED = /\bnew Worker\(\s*new URL\(\s*['"](\.[^'"]*)['"],\s*import\.meta\.url/g;

/** The files that a module starts workers from, as far as it names them outright. */
export function workersOf(id: string, source: string): string[] {
  if (id.startsWith(`${QUERIED}:`))
    return /[?&]worker/.test(id) ? [id.slice(QUERIED.length + 1).replace(QUERY, '')] : [];
  const code = source.replace(/^\s*(\/\/|\/?\*).*/gm, '');
  return Array.from(code.matchAll(STARTED), ([, path = '']) => resolve(dirname(id), path));
}

/** Compiles a file with all that it imports, to a script that serves a classic worker as well as a module worker. */
export async function buildWorker(session: Session): Promise<Program> {
  const { esbuild, job, options } = session;
  const entry = resolve(job.root, job.path);
  // If the entry lies outside the bundle, it is in a linked library. Allow that library's files to be read.
  session.admit(libraryFolderOf(entry) ?? dirname(entry));
  const built = await esbuild.build({
    ...options,
    stdin: { contents: `import ${JSON.stringify(entry)};`, resolveDir: job.root },
    ignoreAnnotations: true,
    define: { ...options.define, 'import.meta': META },
    banner: { js: PRELUDE },
    sourcemap: 'external',
    sourcesContent: false,
    plugins: [assetPlugin(session), graphPlugin(session)],
  });
  const map = withSources(outputOf(built, '.map'), (path) => resolve(job.root, decodeURI(path)));
  return {
    ...named(withMetas(outputOf(built, '.js'), job.root, built.metafile), map),
    ...session.record,
    entry,
    imports: [],
    libraries: [],
  };
}
