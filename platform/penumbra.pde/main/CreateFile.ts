import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { platform, type Variables } from 'penumbra-rcp';
import { AbstractActionHandler } from 'penumbra.actions';

/** Writes `text` to the new file `path` of the bundle at `location`, and gives the file's whole path. */
export class CreateFile extends AbstractActionHandler<string> {
  async run(variables: Variables): Promise<string> {
    const [location, path] = [this.requireText(variables, 'location'), this.requireText(variables, 'path')];
    const bundle = (await platform.read()).find((one) => one.location === location);
    if (!bundle || bundle.builtIn) throw new Error(`${location} is not a bundle in a plug-ins folder.`);
    const file = join(location, path);
    if (isAbsolute(path) || /^\.\.([/\\]|$)/.test(relative(location, file)))
      throw new Error(`${path} lies outside the bundle.`);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, this.requireText(variables, 'text'), { flag: 'wx' }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'EEXIST' ? new Error(`${path} exists already, and was left as it is.`) : error;
    });
    return file;
  }
}
