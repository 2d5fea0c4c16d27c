import { type FSWatcher, readdirSync, statSync, watch } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';

/** Each folder costs one of the system's watches. Changes in further ones go unnoticed. */
const MOST_WATCHED = 2000;
const UNWATCHED = new Set(['node_modules', '.git']);

/** The folder itself, and then those above it. */
export function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}

/** What happened to a file, numbered as in the Language Server Protocol. */
export type FileChange = typeof CREATED | typeof CHANGED | typeof DELETED;
const [CREATED, CHANGED, DELETED] = [1, 2, 3] as const;

/** Tells of each file that changes in a project, until `ended`. Libraries are left out. */
export function watchProject(root: string, ended: AbortSignal, tell: (path: string, change: FileChange) => void): void {
  const watchers = new Map<string, FSWatcher>();

  const enter = (folder: string, isNew: boolean): void => {
    if (UNWATCHED.has(basename(folder)) || watchers.size >= MOST_WATCHED || ended.aborted) return;
    try {
      watchers.get(folder)?.close();
      const watcher = watch(folder, { signal: ended }, (event, name) => name && look(join(folder, name), event));
      watchers.set(
        folder,
        watcher.on('error', () => watcher.close()),
      );
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.isDirectory()) enter(join(folder, entry.name), isNew);
        else if (isNew) tell(join(folder, entry.name), CREATED);
      }
    } catch {
      // A folder that has gone, or that cannot be read, has nothing to tell the server.
    }
  };

  // A watcher follows its folder when that is moved away, so the folders inside are left too.
  const leave = (gone: string): void => {
    for (const [folder, watcher] of watchers) {
      if (folder !== gone && !folder.startsWith(gone + sep)) continue;
      watcher.close();
      watchers.delete(folder);
    }
  };
  const look = (path: string, event: 'rename' | 'change'): void => {
    const kind = kindOf(path);
    if (kind === 'file') tell(path, event === 'rename' ? CREATED : CHANGED);
    else if (kind === 'folder') return event === 'rename' ? enter(path, true) : undefined;
    else {
      if (watchers.has(path)) leave(path);
      tell(path, DELETED);
    }
  };

  enter(root, false);
}

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}
