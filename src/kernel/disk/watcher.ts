import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import type { FSWatcher } from 'chokidar';
import { messageOf } from '../../util/errors';
import { isIgnoredName } from '../bundles';
import { isFollowed } from './snapshot';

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

/**
 * Says where to look. Only folders are watched, and an event is only a hint: whoever is told renews the watch, since a
 * folder may have been swapped for another, and then compares snapshots.
 */
export class Watcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly lastEvents = new Map<string, number>();
  private readonly failures = new Set<string>();
  private timer?: NodeJS.Timeout;
  private waitingSince = 0;
  private closed = false;

  constructor(private readonly listener: WatchListener) {}

  /** Watches what comes and goes in a plug-ins folder or, while that is missing, the way to it. */
  async watchFolder(folder: string): Promise<void> {
    const watched = nearestExisting(folder);
    const [nextStep] = relative(watched, folder).split(sep);
    await this.watch(
      folder,
      watched,
      (inner) => inner === '',
      (name) => {
        if (!name || name === nextStep || name === basename(realPathOf(watched))) this.note(folder);
        else if (watched === folder && !isIgnoredName(name)) this.note(join(folder, name));
      },
    );
    if (nearestExisting(folder) !== watched) this.note(folder);
  }

  async watchBundle(location: string): Promise<void> {
    await this.watch(location, location, isFollowed, (name) => {
      if (!name || !isIgnoredName(basename(name))) this.note(location);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await Promise.all(Array.from(this.watchers.values(), (watcher) => watcher.close()));
  }

  private async watch(
    key: string,
    path: string,
    follows: (folder: string) => boolean,
    heard: (name?: string) => void,
  ): Promise<void> {
    const { watch } = await import('chokidar');
    await this.watchers.get(key)?.close();
    this.watchers.delete(key);
    if (this.closed || !existsSync(path)) return;
    const root = realPathOf(path);
    const watcher = watch(root, {
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
      ignored: (candidate, stats) => {
        const inner = relative(root, candidate).replaceAll(sep, '/');
        return inner !== '' && (stats?.isDirectory() === false || !follows(inner));
      },
    });
    this.watchers.set(key, watcher);
    watcher.on('raw', (_event, name) => heard(name ?? undefined));
    await new Promise<void>((resolve) => {
      watcher.once('ready', resolve).on('error', (error) => resolve(this.fail(path, error)));
    });
  }

  /** Running out of watches fails for every further folder alike, and is said once. */
  private fail(path: string, error: unknown): void {
    const { code = messageOf(error) } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || this.failures.has(code)) return;
    this.failures.add(code);
    this.listener.failed(`Changes in ${path} will not be noticed: ${messageOf(error)}`);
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

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
