import { dirname, resolve } from 'node:path';
import { GLOBALS } from '../../node-host/modules/wrapper';
import { assetPlugin } from './assets';
import { META, named, withMetas, withSources } from './emit';
import { graphPlugin } from './graph';
import type { Program } from './program';
import type { Session } from './session';

/** What a worker has in place of its bundle's globals. It may start workers of its own, which end with it. */
const PRELUDE = String.raw`var ${GLOBALS} = {
  filesUrl: /^.*?\/bundles\/\d+\//.exec(location.href)[0],
  metaOf: (path) => ({ url: ${GLOBALS}.filesUrl + path, resolve: (name) => new URL(name, ${GLOBALS}.filesUrl + path).href }),
};
self.Worker = class extends self.Worker {
  constructor(url, options) { super(String(url).startsWith(${GLOBALS}.filesUrl) && !/[?#]/.test(url) ? url + '?worker' : url, options); }
};`.replace(/\n */g, ' ');

/** Compiles a file with all that it imports, to a script that serves a classic worker as well as a module worker. */
export async function buildWorker(session: Session): Promise<Program> {
  const { esbuild, job, options } = session;
  const entry = resolve(job.root, job.path);
  // Only a file in a linked library is asked for outside the bundle.
  session.admit(/^.*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(entry)?.[0] ?? dirname(entry));
  const { metafile, outputFiles } = await esbuild.build({
    ...options,
    stdin: { contents: `import ${JSON.stringify(entry)};`, resolveDir: job.root },
    ignoreAnnotations: true,
    define: { ...options.define, 'import.meta': META },
    banner: { js: PRELUDE },
    sourcemap: 'external',
    sourcesContent: false,
    plugins: [assetPlugin(session), graphPlugin(session)],
  });
  const textOf = (extension: string): string => outputFiles.find(({ path }) => path.endsWith(extension))!.text;
  const map = withSources(textOf('.map'), (path) => resolve(job.root, decodeURI(path)));
  return {
    ...named(withMetas(textOf('.js'), job.root, metafile), map),
    ...session.record,
    entry,
    imports: [],
    libraries: [],
  };
}
