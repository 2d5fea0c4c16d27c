/** Checks a bundle's folder and makes its zip. */
import { existsSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, normalize, resolve } from 'node:path';
import type { Problem } from '../api';
import { listLocations, readBundle } from '../kernel/bundles';
import { importedPackages } from '../kernel/bundles/libraries';
import { inMebibytes, LIMITS } from '../kernel/descriptors/limits';
import { inScratchFolder } from '../kernel/disk/scratch';
import type { InstalledBundle } from '../kernel/model';
import { isInside } from '../kernel/paths';
import { count } from '../util/text';
import { describeLimits, findAddons } from './addons';
import { checkCode } from './check';
import { CommandError, UsageError } from './command';
import { officialAbi } from './electron/official';
import { DROP_FOLDER } from './folders';
import { checkPortability } from './portability';
import { listShipped, type ShippedFile } from './shipped-files';
import { refuseErrors, refuseUnshipped, warnLast, warnOfGaps, zipFiles } from './shipping';
import { inReadingOrder, survey } from './survey';
import type { Target } from './target';
import { withProgress, withProgressIfSlow } from './terminal';
import { checkTexts } from './translation/check';

export interface PackOptions {
  /** The folders to search for the bundles that it needs. By default, the folder that holds it and the drop folder. */
  readonly plugins?: readonly string[];
  readonly target?: Target;
  /** The file that the zip is meant for, in place of ID_VERSION.zip. */
  readonly out?: string;
}

export interface Packed {
  readonly bundle: InstalledBundle;
  readonly zip: Uint8Array;
  readonly out: string;
  /** Warns of the places where the zip will not work. Call it last, so that the warning is not overlooked. */
  warn(): void;
}

/** Prints the bundle's problems, and throws if one is an error. Writes no file. */
export async function packBundle(folder: string, { plugins, target, ...given }: PackOptions): Promise<Packed> {
  const bundle = readFolder(folder);
  const others = bundlesAround(bundle, plugins);
  const problems = await problemsOf(bundle.location, others, target);
  const lacksOthers = problems.some(({ code }) => code === 'missing-dependency' || code === 'unknown-point');
  const advice = 'If the bundles that it needs are elsewhere, name them with --plugins or --target.';
  refuseErrors(inReadingOrder([...problems, ...checkPortability(bundle)]), lacksOthers ? advice : '');

  const out = given.out ?? `${bundle.id}_${bundle.version}.zip`;
  const files = filesOf(bundle, out);
  const zip = await withProgress(`Packing ${count(files.length, 'file')}`, () => zipFiles(files));
  const shipped = await problemsOfZip(zip, basename(out), others, target);
  refuseUnshipped(shipped);
  const warn = (): void => {
    const limits = describeLimits(findAddons(files), target?.abi ?? officialAbi());
    warnLast(`${out} has native addons, which do not load everywhere:`, limits);
    warnOfGaps(out, shipped);
  };
  return { bundle, zip, out, warn };
}

function readFolder(folder: string): InstalledBundle {
  if (!existsSync(folder)) throw new UsageError(`${folder} does not exist.`);
  if (!statSync(folder).isDirectory()) throw new UsageError(`${folder} is a file. Name a bundle's folder.`);
  const { bundle, problems } = readBundle(normalize(folder).replace(/(?<=.)[/\\]$/, ''));
  if (bundle) return bundle;
  refuseErrors(problems);
  throw new CommandError(`${folder} is not a bundle.`);
}

/** Leaves out other copies of the bundle itself, which would only compete with it. */
function bundlesAround({ id, location }: InstalledBundle, folders: readonly string[] | undefined): string[] {
  const readings = folders
    ? survey(folders, { descriptorsOnly: true }).readings
    : [dirname(resolve(location)), DROP_FOLDER].flatMap(listLocations).map((other) => readBundle(other));
  return readings.flatMap(({ bundle }) => (bundle && bundle.id !== id ? bundle.location : []));
}

async function problemsOf(location: string, others: readonly string[], target?: Target): Promise<Problem[]> {
  const result = survey([location, ...others], { target });
  const own = result.bundles.filter((bundle) => bundle.location === location);
  // A fragment's code is compiled with its host's.
  const hosts = result.analysis.resolved.filter(({ fragments }) => fragments.some((one) => own.includes(one)));
  const bundles = [...own, ...hosts.map(({ bundle }) => bundle)];
  const inCode = await withProgressIfSlow('Compiling', () => checkCode({ ...result, bundles }));
  const isOwn = ({ bundle, file }: Problem): boolean =>
    bundle === own[0]?.id || file === location || (location !== '.' && isInside(resolve(location), resolve(file)));
  return inReadingOrder([...result.problems, ...inCode, ...checkTexts(result.analysis, own)].filter(isOwn));
}

/**
 * The files to zip, with the manifest first, as in a jar. Two things are left out: what an earlier `pack` wrote into
 * the bundle's folder, and a library that the bundle gets from another bundle, which npm installs as a peer dependency.
 */
function filesOf({ id, location, descriptors }: InstalledBundle, out: string): ShippedFile[] {
  const target = existsSync(out) && realpathSync(out);
  const files = listShipped(location, importedPackages(descriptors.manifest)).filter(
    ({ path, source }) => source !== target && !(path.startsWith(`${id}_`) && /^[^/]*\.zip$/.test(path)),
  );
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  if (files.length > LIMITS.archiveEntries || bytes > LIMITS.archiveBytes) {
    const limit = `${count(LIMITS.archiveEntries, 'file')} and ${inMebibytes(LIMITS.archiveBytes)}`;
    throw new CommandError(
      `${location} has ${count(files.length, 'file')} with ${inMebibytes(bytes)}. An archive may hold ${limit}.`,
    );
  }
  const isManifest = ({ path }: ShippedFile): number => Number(/^meta-inf\/manifest\.mf$/i.test(path));
  return files.toSorted((a, b) => isManifest(b) - isManifest(a));
}

/** Checks the zip as the folder was checked, since the bundle may need a file that is not shipped, such as a hidden one. */
function problemsOfZip(zip: Uint8Array, name: string, others: readonly string[], target?: Target): Promise<Problem[]> {
  return inScratchFolder((scratch) => {
    writeFileSync(join(scratch, name), zip);
    return problemsOf(join(scratch, name), others, target);
  });
}
