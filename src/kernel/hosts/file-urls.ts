/** The URLs of the user's files. Each is signed, so text that a view shows cannot make one up, and none is stored. */
import { createHmac, randomBytes } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { basename, isAbsolute } from 'node:path';
import { FILE_ORIGIN } from '../../protocol/policy';

let secret: Buffer | undefined;

/** The URL changes with the file, or the page would show the picture that it has kept. */
export async function fileUrlOf(run: number, path: string): Promise<string> {
  if (!isAbsolute(path)) throw new Error(`${path} is not an absolute path. For a file of the bundle, use getUrl().`);
  const stats = await stat(path);
  if (!stats.isFile()) throw new Error(`${path} is not a file`);
  const grant = Buffer.from(JSON.stringify([run, path, stats.mtimeMs])).toString('base64url');
  return `${FILE_ORIGIN}/${grant}/${sign(grant)}/${encodeURIComponent(basename(path))}`;
}

/** The file that a URL stands for, and the run that asked for it. Throws for one that was not made here. */
export function fileAt(url: string): { run: number; path: string } {
  const [, grant = '', signature, name = ''] = new URL(url).pathname.split('/');
  if (signature === sign(grant)) {
    const [run, path] = JSON.parse(Buffer.from(grant, 'base64url').toString()) as [number, string];
    if (decodeURIComponent(name) === basename(path)) return { run, path };
  }
  throw new Error(`The window asked for a file of the user's by a URL that bundle.getFileUrl() has not given.`);
}

function sign(grant: string): string {
  secret ??= randomBytes(32);
  return createHmac('sha256', secret).update(grant).digest('base64url');
}
