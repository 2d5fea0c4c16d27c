/** What the window finds at the URLs that a bundle's code makes from `import.meta.url`. */
import { readFile, realpath } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Resolver } from '../../node-host/modules/resolve';
import type { Compiler } from '../compiler/compiler';
import { LINKED, pathIn } from '../compiler/job';
import type { SourceFile } from '../model';
import { isInside } from '../paths';
import { findResource, readResource } from './resources';
import type { Run } from './run';

type Sources = Pick<Compiler, 'pathOf' | 'requestsOf'>;

export async function readServed(compiler: Sources, run: Run, path: string): Promise<Uint8Array> {
  const source = await findServed(compiler, run, path);
  const isLinked = source.path.startsWith('../');
  return isLinked ? readFile(join(rootOf(compiler, run), source.path)) : readResource(run, source.path, 'renderer');
}

export async function findServed(compiler: Sources, run: Run, path: string): Promise<SourceFile> {
  try {
    return findResource(run, path, 'renderer');
  } catch (error) {
    const { files } = run.resolved.bundle;
    const root = rootOf(compiler, run);
    const file = path.startsWith(LINKED) ? await findLinked(compiler, run, path) : guessFile(root, path);
    if (!file) throw error;
    return isInside(root, file)
      ? findResource(run, pathIn(root, file), 'renderer')
      : { files, path: pathIn(root, file) };
  }
}

/** A file of a library outside the bundle's folder, if the bundle's code in the window uses that library. */
async function findLinked(compiler: Sources, { resolved }: Run, path: string): Promise<string | undefined> {
  const file = await realpath(resolve('/', path.slice(LINKED.length))).catch(() => undefined);
  const requests = [resolved.bundle, ...resolved.fragments].flatMap(({ files }) => compiler.requestsOf(files));
  const results = await Promise.all(requests.filter(({ side }) => side !== 'main').map(({ result }) => result));
  const folders = results.flatMap((one) => (one.ok ? [...one.program.linked, ...(one.libraries?.linked ?? [])] : []));
  return file && folders.some((folder) => isInside(folder, file)) ? file : undefined;
}

/**
 * As under Vite, the path in `new URL()` may leave out the extension, or name a library. A library's name arrives with
 * the importing file's folder in front, so each tail of the path is tried.
 */
function guessFile(root: string, path: string): string | undefined {
  const steps = path.split('/');
  const resolver = new Resolver();
  try {
    const specifiers = [`./${path}`, ...steps.map((_step, index) => steps.slice(index).join('/'))];
    return specifiers.map((one) => resolver.resolve(one, root, 'import')).find((file) => file && isInside(root, file));
  } catch {
    return undefined;
  }
}

function rootOf(compiler: Sources, { resolved }: Run): string {
  return compiler.pathOf({ files: resolved.bundle.files, path: '' });
}
