import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tempFolder } from './bundles';

/** What Penumbra and Chromium have compiled. Without it, each launch would compile the platform's bundles again. */
const COMPILED = ['cache/code', 'chromium/Code Cache'];

let place: string | undefined;

/**
 * A data folder that is empty but for the code that earlier tests have compiled. Compiled code names its own folder, so
 * the path is the same each time, and the last application must have quit.
 */
export function warmDataFolder() {
  const data = (place ??= tempFolder());
  const used = join(tempFolder(), 'used');
  renameSync(data, used);
  mkdirSync(data);
  for (const path of COMPILED.filter((each) => existsSync(join(used, each)))) {
    mkdirSync(dirname(join(data, path)));
    renameSync(join(used, path), join(data, path));
  }
  return data;
}
