import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, normalize, resolve } from 'node:path';
import type { Problem } from '../api';
import { listLocations, readBundle } from '../kernel/bundles';
import { importedPackages } from '../kernel/bundles/libraries';
import { makeWhole } from '../kernel/disk/make-whole';
import { ARCHIVE } from '../kernel/bundles/locations';
import { inMebibytes, LIMITS } from '../kernel/descriptors/limits';
import type { InstalledBundle } from '../kernel/model';
import { isInside } from '../kernel/paths';
import { count } from '../util/text';
import { checkCode } from './check';
import { type Command, CommandError, UsageError } from './command';
import { DROP_FOLDER } from './folders';
import { listShipped, refuseErrors, refuseUnshipped, type ShippedFile, warnOfGaps, zipFiles } from './shipping';
import { inReadingOrder, survey } from './survey';
import { withProgress, withProgressIfSlow } from './terminal';

export const command: Command = {
  usage: 'BUNDLE [--plugins DIR]... [--out FILE]',
  summary: 'Check a bundle, and write it as a zip file that can be dropped in',
  options: {
    plugins: {
      type: 'string',
      multiple: true,
      value: 'DIR',
      help: 'Where the bundles that it needs are, in place of its own folder and ./plugins. May be repeated',
    },
    out: { type: 'string', value: 'FILE', help: 'The file to write, in place of ./ID_VERSION.zip' },
  },
  examples: ['penumbra pack plugins/com.acme.hello', 'penumbra pack . --plugins ../app/plugins --out dist/hello.zip'],

  async run({ options, positionals }): Promise<number> {
    const given = options as { plugins?: string[]; out?: string };
    if (given.out && !ARCHIVE.test(given.out)) throw new UsageError('--out takes the name of a .zip or .jar file.');
    const bundle = readFolder(positionals);
    const others = bundlesAround(bundle, given.plugins);
    const problems = await problemsOf(bundle.location, others);
    const lacksOthers = problems.some(({ code }) => code === 'missing-dependency' || code === 'unknown-point');
    refuseErrors(problems, lacksOthers ? 'If the bundles that it needs are elsewhere, name them with --plugins.' : '');

    const out = given.out ?? `${bundle.id}_${bundle.version}.zip`;
    const files = filesOf(bundle, out);
    const zip = await withProgress(`Packing ${count(files.length, 'file')}`, () => zipFiles(files));
    const shipped = await problemsOfZip(zip, basename(out), others);
    refuseUnshipped(shipped);
    mkdirSync(dirname(out), { recursive: true });
    makeWhole(out, (draft) => writeFileSync(draft, zip));
    console.log(`Wrote ${out} (${Math.ceil(zip.length / 1024)} KiB).`);
    warnOfGaps(out, shipped);
    return 0;
  },
};

function readFolder([folder, extra]: readonly string[]): InstalledBundle {
  if (folder === undefined || extra !== undefined) throw new UsageError("Name one bundle's folder.");
  if (!existsSync(folder)) throw new UsageError(`${folder} does not exist.`);
  if (!statSync(folder).isDirectory()) throw new UsageError(`${folder} is a file. Name a bundle's folder.`);
  const { bundle, problems } = readBundle(normalize(folder).replace(/(?<=.)[/\\]$/, ''));
  if (bundle) return bundle;
  refuseErrors(problems);
  throw new CommandError(`${folder} is not a bundle.`);
}

/** An earlier copy of the bundle itself would only compete with it. */
function bundlesAround({ id, location }: InstalledBundle, folders: readonly string[] | undefined): string[] {
  const readings = folders
    ? survey(folders, { descriptorsOnly: true }).readings
    : [dirname(resolve(location)), DROP_FOLDER].flatMap(listLocations).map((other) => readBundle(other));
  return readings.flatMap(({ bundle }) => (bundle && bundle.id !== id ? bundle.location : []));
}

async function problemsOf(location: string, others: readonly string[]): Promise<Problem[]> {
  const result = survey([location, ...others]);
  const own = result.bundles.filter((bundle) => bundle.location === location);
  // A fragment's code is compiled with its host's.
  const hosts = result.analysis.resolved.filter(({ fragments }) => fragments.some((one) => own.includes(one)));
  const bundles = [...own, ...hosts.map(({ bundle }) => bundle)];
  const inCode = await withProgressIfSlow('Compiling', () => checkCode({ ...result, bundles }));
  const isOwn = ({ bundle, file }: Problem): boolean =>
    bundle === own[0]?.id || file === location || (location !== '.' && isInside(resolve(location), resolve(file)));
  return inReadingOrder([...result.problems, ...inCode].filter(isOwn));
}

/**
 * The manifest comes first, as in a jar. What an earlier `pack` left in the bundle's folder stays out, and so does a
 * library that the bundle takes from another, which npm installs as a peer dependency.
 */
function filesOf({ id, location, descriptors }: InstalledBundle, out: string): ShippedFile[] {
  const target = existsSync(out) && realpathSync(out);
  const unused = importedPackages(descriptors.manifest).map((name) => `node_modules/${name}/`);
  const isUsed = (path: string): boolean => !unused.some((folder) => path.startsWith(folder));
  const files = listShipped(location).filter(
    ({ path, source }) =>
      source !== target && isUsed(path) && !(path.startsWith(`${id}_`) && /^[^/]*\.zip$/.test(path)),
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

/** The bundle may depend on something that is not shipped, such as a hidden file. */
async function problemsOfZip(zip: Uint8Array, name: string, others: readonly string[]): Promise<Problem[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'penumbra-pack-'));
  try {
    writeFileSync(join(scratch, name), zip);
    return await problemsOf(join(scratch, name), others);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
