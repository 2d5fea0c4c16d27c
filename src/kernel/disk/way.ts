/** Watches single folders, and finds the links and folders that decide where a path leads. */
import { type FSWatcher, lstatSync, readlinkSync, watch } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, resolve, sep } from 'node:path';
import { realPathOf } from '../paths';

/** The number of links that Linux follows before it reports a cycle. */
const MOST_LINKS = 40;

/** An entry that decides where a path leads. */
export interface Turn {
  readonly folder: string;
  readonly name: string;
}

/** Each link on the way to `path`, and then the entry at which it ends, or the first that is missing. */
export function wayTo(path: string): Turn[] {
  const turns: Turn[] = [];
  let [folder, steps] = split(resolve(path));
  for (let name = steps.shift(), links = 0; name !== undefined && links < MOST_LINKS; name = steps.shift()) {
    const entry = look(join(folder, name));
    if (typeof entry === 'object') {
      links++;
      // Skip links in the root folder. They are the system's own, as /tmp is on macOS, and watching the root there
      // reports every change on the disk.
      if (dirname(folder) !== folder) turns.push({ folder, name });
      const [root, more] = split(entry.target);
      [folder, steps] = [root || folder, [...more, ...steps]];
    } else if (entry === 'folder' && steps.length > 0) folder = join(folder, name);
    else return [...turns, { folder, name }];
  }
  return turns;
}

/** Tells the name of each entry that changes in a folder, or none if the folder itself may have gone. */
export function watchEntries(folder: string, heard: (name?: string) => void): FSWatcher {
  // On Windows, watching a folder by its short name fails.
  const real = realPathOf(folder);
  const lose = (): void => {
    watcher.close();
    heard();
  };
  // Windows tells of the folder's removal by an error, or by repeating its full path for as long as it is watched.
  const watcher = watch(real, (_event, name) => {
    if (name && isAbsolute(name)) lose();
    else heard(!name || name === basename(real) ? undefined : name);
  });
  return watcher.on('error', lose);
}

function split(path: string): [root: string, steps: string[]] {
  const { root } = parse(path);
  const steps = path.slice(root.length).split(sep);
  return [root, steps.filter((step) => step && step !== '.')];
}

function look(path: string): 'folder' | { target: string } | undefined {
  try {
    const stats = lstatSync(path);
    if (stats.isSymbolicLink()) return { target: readlinkSync(path) };
    return stats.isDirectory() ? 'folder' : undefined;
  } catch {
    return undefined;
  }
}
