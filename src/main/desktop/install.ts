import { existsSync, lstatSync, statSync } from 'node:fs';
import { cp, mkdir, mkdtemp, realpath, rm, rmdir, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { ignore } from '../../util/async';
import { messageOf } from '../../util/errors';
import { allowancesIn } from '../../protocol/policy';
import type { Desktop } from '../../protocol/shell';
import { declarationsOf } from '../../kernel/analysis/declarations';
import { listLocations, readBundle } from '../../kernel/bundles';
import { renamePatiently } from '../../kernel/disk/atomic';
import type { InstalledBundle } from '../../kernel/model';
import { isInside } from '../../kernel/paths';

type Installer = Pick<Desktop, 'examine' | 'install'>;
type Trash = (path: string) => Promise<void>;

interface Plan {
  readonly folder: string;
  readonly bundle: InstalledBundle;
  /** The bundles of the same id that are in the folder now. */
  readonly replaced: readonly InstalledBundle[];
}

/** Installs into the first of `folders`. The watcher then finds the bundle as it would any other. */
export function createInstaller(folders: readonly string[], trash: Trash): Installer {
  return {
    examine: async (path) => {
      try {
        const { bundle, replaced } = await plan(path, folders);
        const { id, name, version } = bundle;
        const allowances = allowancesIn(declarationsOf({ bundle, fragments: [] }).extensions.map(({ data }) => data));
        return { id, name, version, replaces: replaced.map((old) => old.version), allowances };
      } catch (cause) {
        throw new Error(`${basename(path)} cannot be installed. ${messageOf(cause)}`, { cause });
      }
    },
    install: async (path) => {
      const planned = await plan(path, folders);
      // The watcher ignores a name that starts with a dot, so it never sees half a copy.
      const staging = await mkdtemp(join(planned.folder, '.installing-'));
      try {
        const copy = join(staging, 'bundle');
        await cp(await realpath(path), copy, { recursive: true, verbatimSymlinks: true });
        await swapIn(copy, planned, trash);
      } finally {
        await rm(staging, { recursive: true, force: true, maxRetries: 5 });
      }
    },
  };
}

/** The old versions step aside, and go to the trash only once the new one is in place. A failure brings them back. */
async function swapIn(copy: string, { folder, bundle, replaced }: Plan, trash: Trash): Promise<void> {
  const aside = await mkdtemp(join(folder, '.replaced-'));
  const moves: [from: string, to: string][] = [];
  const move = (from: string, to: string): string => {
    renamePatiently(from, to);
    moves.push([from, to]);
    return to;
  };
  try {
    const old = replaced.map(({ location }) => move(location, join(aside, basename(location))));
    move(copy, freePlace(folder, bundle));
    for (const path of old) await trash(path);
  } catch (error) {
    for (const [from, to] of moves.toReversed()) {
      if (lstatSync(to, { throwIfNoEntry: false })) renamePatiently(to, from);
    }
    throw error;
  } finally {
    // It stays if it still holds an old version.
    await rmdir(aside).catch(ignore);
  }
}

async function plan(path: string, [folder, ...others]: readonly string[]): Promise<Plan> {
  if (!folder) throw new Error('There is no plug-ins folder.');
  const source = await realpath(path);
  if (!(await stat(source)).isDirectory() && !/\.(zip|jar)$/i.test(path)) {
    throw new Error('A plug-in is a folder, a .zip or a .jar.');
  }
  const { bundle, malformed, problems } = readBundle(path);
  if (!bundle || malformed) {
    const cause = problems.find(({ severity }) => severity === 'error') ?? problems[0];
    throw new Error(cause ? `${cause.message} (${cause.file}:${cause.line})` : 'It is not a bundle.');
  }
  await mkdir(folder, { recursive: true });
  const places = await Promise.all([folder, ...others].filter(existsSync).map((each) => realpath(each)));
  if (places.includes(await realpath(dirname(path)))) throw new Error('It is in the plug-ins folder already.');
  if (isInside(source, await realpath(folder))) throw new Error('The plug-ins folder is inside it.');
  const installed = listLocations(folder).flatMap((location) => readBundle(location).bundle ?? []);
  return { folder, bundle, replaced: installed.filter(({ id }) => id === bundle.id) };
}

/** Named after the bundle, since a download's name may be anything, even one that the watcher ignores. */
function freePlace(folder: string, { id, location }: InstalledBundle): string {
  const extension = statSync(location).isFile() ? extname(location) : '';
  const name = id.replace(/^\.|[^\w.-]/g, '_');
  for (let copy = 1; ; copy++) {
    const place = join(folder, `${name}${copy === 1 ? '' : `-${copy}`}${extension}`);
    if (!lstatSync(place, { throwIfNoEntry: false })) return place;
  }
}
