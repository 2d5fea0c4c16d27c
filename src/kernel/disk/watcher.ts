import { lstatSync, type Stats } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../util/errors';
import { isIgnoredName } from '../bundles';
import { addTo } from '../collections';
import { realPathOf } from '../paths';
import { linksIn, type Region, wholeBundle } from './snapshot';
import { watchEntries, wayTo } from './way';

/** How long a bundle's files must have been left alone before it is read again. */
const SETTLE_MS = 50;
/** How long a settled bundle waits for others that still change, so that those copied together arrive together. */
const PATIENCE_MS = 500;

export interface WatchListener {
  /** Something has begun to change. */
  stirred(): void;
  /** These places may have changed. Each is a bundle's, or a whole plug-ins folder. */
  settled(paths: string[]): void;
  failed(message: string): void;
}

interface Watch {
  close(): unknown;
}

/**
 * Reports the places where something may have changed. Only folders are watched, and an event is only a hint. The
 * receiver renews the watch, since a folder may have been swapped for another, and then compares snapshots.
 */
export class Watcher {
  private readonly watches = new Map<string, Watch[]>();
  private readonly lastEvents = new Map<string, number>();
  private readonly failures = new Set<string>();
  private timer?: NodeJS.Timeout;
  private waitingSince = 0;
  private closed = false;

  constructor(private readonly listener: WatchListener) {}

  /** Watches the entries of a plug-ins folder, and the links and folders that lead to it. */
  async watchFolder(folder: string): Promise<void> {
    await this.forget(folder);
    this.watchWay(folder, folder);
    this.watchLevel(folder, folder, (name) => {
      if (!name) this.note(folder);
      else if (!isIgnoredName(name)) this.note(join(folder, name));
    });
  }

  /**
   * Watches a bundle. An archive needs no watch of its own unless it is a link, since the watch on its plug-ins folder
   * reports its changes.
   */
  async watchBundle(location: string): Promise<void> {
    await this.forget(location);
    if (lookAt(location)?.isSymbolicLink()) this.watchWay(location, location);
    await this.watchTree(location, wholeBundle(location));
    for (const { link, region } of linksIn(location)) {
      this.watchWay(location, link);
      if (region) await this.watchTree(location, region);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await Promise.all(Array.from(this.watches.keys(), (key) => this.forget(key)));
  }

  private async forget(key: string): Promise<void> {
    const watches = this.watches.get(key) ?? [];
    this.watches.delete(key);
    await Promise.all(watches.map((watch) => watch.close()));
  }

  /** Notes `key` when `path` comes to lead elsewhere, or when what it leads to is made, replaced or removed. */
  private watchWay(key: string, path: string): void {
    const way = wayTo(path);
    for (const turn of way) {
      this.watchLevel(key, turn.folder, (name) => {
        if (!name || name.toLowerCase() === turn.name.toLowerCase()) this.note(key);
      });
    }
    if (!isDeepStrictEqual(wayTo(path), way)) this.note(key);
  }

  private watchLevel(key: string, folder: string, heard: (name?: string) => void): void {
    try {
      if (!this.closed) addTo(this.watches, key, watchEntries(folder, heard));
    } catch (error) {
      this.fail(folder, error);
    }
  }

  private async watchTree(key: string, { folder, follows }: Region): Promise<void> {
    const root = realPathOf(folder);
    if (!lookAt(root)?.isDirectory()) return;
    const { watch } = await import('chokidar');
    if (this.closed) return;
    const watcher = watch(root, {
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
      ignored: (candidate, stats) => {
        const inner = relative(root, candidate).replaceAll(sep, '/');
        return inner !== '' && (stats?.isDirectory() === false || !follows(inner));
      },
    });
    addTo(this.watches, key, watcher);
    // On Windows and macOS one watch covers the whole tree. It gives paths from the root, and ignores nothing.
    watcher.on('raw', (_event, path) => {
      const steps = (path ?? '').split(sep);
      if (!isIgnoredName(steps.pop()!) && follows(steps.join('/'))) this.note(key);
    });
    await new Promise<void>((resolve) => {
      watcher.once('ready', resolve).on('error', (error) => resolve(this.fail(folder, error)));
    });
  }

  /**
   * When the system runs out of watches, every further folder fails in the same way, so that is reported once. Other
   * faults are reported when the bundle is read.
   */
  private fail(path: string, error: unknown): void {
    const { code = messageOf(error) } = error as NodeJS.ErrnoException;
    if (['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM'].includes(code) || this.failures.has(code)) return;
    this.failures.add(code);
    const remedy = code === 'ENOSPC' ? ' Raise the limit with: sudo sysctl fs.inotify.max_user_watches=524288' : '';
    this.listener.failed(`Changes in ${path} will not be noticed: ${messageOf(error)}.${remedy}`);
  }

  private note(path: string): void {
    if (this.closed) return;
    const now = performance.now();
    if (this.lastEvents.size === 0) {
      this.waitingSince = now;
      this.timer = setTimeout(() => this.release(), SETTLE_MS);
      this.listener.stirred();
    }
    this.lastEvents.set(path, now);
  }

  private release(): void {
    const now = performance.now();
    const quiet = [...this.lastEvents].filter(([, at]) => now - at >= SETTLE_MS).map(([path]) => path);
    if (quiet.length === this.lastEvents.size || (quiet.length > 0 && now - this.waitingSince >= PATIENCE_MS)) {
      for (const path of quiet) this.lastEvents.delete(path);
      this.waitingSince = now;
      this.listener.settled(quiet);
    }
    if (this.lastEvents.size === 0) return;
    const latest = [...this.lastEvents.values()].reduce((a, b) => Math.max(a, b));
    this.timer = setTimeout(() => this.release(), latest + SETTLE_MS - now + 1);
  }
}

function lookAt(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}
