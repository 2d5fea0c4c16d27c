import { existsSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { listLocations, readBundle } from '../kernel/bundles';
import { ARCHIVE } from '../kernel/bundles/locations';
import { decodeText } from '../kernel/descriptors/text';
import { compareVersions, formatVersion, parseVersion } from '../kernel/descriptors/version';
import { inScratchFolder } from '../kernel/disk/scratch';
import { isInside } from '../kernel/paths';
import { parsePrivateKey, type SigningKey } from '../kernel/sites/keys';
import { listBundle, listInstaller } from '../kernel/sites/listing';
import { listPublished, type Publication, publish } from '../kernel/sites/publisher';
import { DAY_MS } from '../kernel/sites/settings';
import { isFile } from '../node-host/modules/resolve';
import { type Command, CommandError, UsageError } from './command';
import { DROP_FOLDER, folderOf } from './folders';
import { packBundle, type PackOptions } from './pack-bundle';
import { refuseErrors } from './shipping';
import { explainRefusals } from './sites';
import { TARGET_OPTION, targetIn } from './target';

const USUAL_DAYS = 90;
const MOST_DAYS = 3650;

interface Options {
  readonly site?: string;
  readonly key?: string;
  readonly name?: string;
  readonly days?: string;
  readonly withdraw?: string[];
  readonly reason?: string;
  readonly 'new-key'?: string;
  readonly plugins?: string[];
}

type File = NonNullable<Publication['files']>[number];

export const command: Command = {
  usage: '[BUNDLE|DIR|INSTALLER]... --site DIR --key FILE',
  summary: 'Add bundles or installers to an update site, and sign it afresh',
  options: {
    site: { type: 'string', value: 'DIR', help: 'The folder of the site. It is made if need be' },
    key: { type: 'string', value: 'FILE', help: 'The private key, from "penumbra key"' },
    name: { type: 'string', value: 'NAME', help: "The site's name for users. At first it is the folder's" },
    days: { type: 'string', value: 'N', help: `How long the signatures hold, in place of ${USUAL_DAYS} days` },
    withdraw: { type: 'string', multiple: true, value: 'ID@VERSION', help: 'Disables a version. May be repeated' },
    reason: { type: 'string', value: 'TEXT', help: 'What users are told about the withdrawal' },
    'new-key': { type: 'string', value: 'FILE', help: 'Hands the site over to this private key' },
    plugins: {
      type: 'string',
      multiple: true,
      value: 'DIR',
      help: 'Where the bundles that they need are, besides the site. May be repeated',
    },
    ...TARGET_OPTION,
  },
  examples: [
    'penumbra publish plugins/com.acme.hello --site public --key ~/keys/acme.key --name "Acme Plug-ins"',
    'penumbra publish --site public --key ~/keys/acme.key',
    'penumbra publish --site public --key ~/keys/acme.key --withdraw com.acme.hello@1.1.0 --reason "It loses data."',
  ],

  run: ({ options, positionals }) =>
    explainRefusals(async () => {
      const given = options as Options;
      if (!given.site || !given.key) throw new UsageError('Name the site with --site, and its private key with --key.');
      if (/^https?:/i.test(given.site))
        throw new UsageError('--site takes a folder. Upload that to your server afterwards.');
      const site = folderOf('--site', given.site);
      const [key, newKey] = [readKey(given.key, site), given['new-key'] ? readKey(given['new-key'], site) : undefined];
      if (newKey?.publicKey === key.publicKey) throw new UsageError('--new-key names the same key as --key.');
      const [expires, withdrawals] = [expiryOf(given), withdrawalsOf(given)];

      const target = targetIn(options);
      const published = listPublished(site, key).filter(
        ({ listing }) => listing.kind === 'bundle' && !listing.withdrawn,
      );
      const files: File[] = [];
      const paths = positionals.flatMap(publishedAs);
      for (const path of paths) {
        if (isFile(path)) files.push(readFile(path));
        else {
          const nearby = given.plugins ?? [dirname(resolve(path)), DROP_FOLDER].flatMap(bundlesIn);
          const plugins = [...paths.filter(isBundle), ...nearby, ...newestFirst(published)];
          files.push(await packFolder(path, { plugins, target }));
        }
      }
      publish(site, { key, newKey, files, withdrawals, expires, name: given.name });

      for (const { listing } of files) console.log(`Published ${listing.id} ${listing.version}.`);
      for (const { id, version } of withdrawals) console.log(`Withdrew ${id} ${version}.`);
      if (newKey) console.log(`The site now belongs to the public key ${newKey.publicKey}.`);
      console.log(`${given.site} is signed until ${expires.toISOString().slice(0, 10)}. Publish again before then.`);
      return 0;
    }),
};

function readKey(file: string, site: string): SigningKey {
  if (!isFile(file)) throw new UsageError(`The key file ${file} does not exist.`);
  if (existsSync(site) && isInside(realpathSync(site), realpathSync(file))) {
    throw new CommandError(`The private key ${file} is inside the site, where anybody could fetch it. Move it out.`);
  }
  const key = parsePrivateKey(decodeText(readFileSync(file)));
  if (!key) throw new CommandError(`${file} is not an Ed25519 private key. "penumbra key" makes one.`);
  return key;
}

function expiryOf({ days = `${USUAL_DAYS}` }: Options): Date {
  const number = Number(days);
  if (!(number > 0 && number <= MOST_DAYS)) throw new UsageError(`--days takes a number above 0, up to ${MOST_DAYS}.`);
  return new Date(Date.now() + number * DAY_MS);
}

function withdrawalsOf({ withdraw = [], reason = '' }: Options): NonNullable<Publication['withdrawals']> {
  if (withdraw.length > 0 !== (reason.trim() !== '')) throw new UsageError('--withdraw and --reason go together.');
  return withdraw.map((text) => {
    const [, id, written] = /^(.+)@(.+)$/.exec(text) ?? [];
    const version = written && parseVersion(written);
    if (!id || !version)
      throw new UsageError(`--withdraw takes ID@VERSION, such as com.acme.hello@1.1.0, not "${text}".`);
    return { id, version: formatVersion(version), reason };
  });
}

/** A plug-ins folder stands for all the bundles in it. */
function publishedAs(path: string): string[] {
  const mayHoldBundles =
    statSync(path, { throwIfNoEntry: false })?.isDirectory() && !existsSync(join(path, 'META-INF'));
  return mayHoldBundles && !isBundle(path) && bundlesIn(path).length > 0 ? listLocations(path) : [path];
}

async function packFolder(folder: string, options: PackOptions): Promise<File> {
  const { zip, warn } = await packBundle(folder, options);
  warn();
  return inScratchFolder((scratch) => {
    writeFileSync(join(scratch, 'bundle.zip'), zip);
    return readArchive(join(scratch, 'bundle.zip'));
  });
}

/** An archive or an installer is taken as it is. */
function readFile(path: string): File {
  const installer = listInstaller(basename(path));
  if (installer) return { listing: installer, content: readFileSync(path) };
  if (ARCHIVE.test(path)) return readArchive(path);
  throw new UsageError(
    `${path} is no bundle, and is not named like an installer: NAME-VERSION-PLATFORM-ARCH.deb, .exe or .zip.`,
  );
}

function readArchive(path: string): File {
  const { bundle, problems } = readBundle(path);
  refuseErrors(problems);
  if (!bundle) throw new CommandError(`${path} is not a bundle.`);
  return { listing: listBundle(bundle), content: readFileSync(path) };
}

function isBundle(path: string): boolean {
  return readBundle(path).bundle !== undefined;
}

function bundlesIn(folder: string): string[] {
  return listLocations(folder).filter(isBundle);
}

function newestFirst(published: ReturnType<typeof listPublished>): string[] {
  return published
    .toSorted((a, b) => compareVersions(parseVersion(b.listing.version)!, parseVersion(a.listing.version)!))
    .map(({ file }) => file);
}
