import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative } from 'node:path';

export class NewFiles {
  /** Writes the new file `path` of the bundle at `location`, and gives the file's whole path. */
  async write(location: string, path: string, text: string): Promise<string> {
    const file = join(location, path);
    if (isAbsolute(path) || /^\.\.([/\\]|$)/.test(relative(location, file)))
      throw new Error(`${path} lies outside the bundle.`);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, text, { flag: 'wx' }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'EEXIST' ? new Error(`${path} exists already, and was left as it is.`) : error;
    });
    return file;
  }
}
