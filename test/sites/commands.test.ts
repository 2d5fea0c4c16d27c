import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stampsOf, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { requiring } from '../support/specs';
import { allowing, library, LIBRARY_USER, makeSite, release, serveSite } from './site';

/** Runs command lines in one folder, with one data folder. */
function terminal(cwd = tempFolder()) {
  const env = { XDG_CONFIG_HOME: tempFolder(), APPDATA: tempFolder() };
  return { cwd, penumbra: (...args) => runCli(args, { cwd, env }) };
}

const lastLine = ({ stdout }) => stdout.trim().split('\n').at(-1);
const refused = (text) => ({ code: 1, stderr: expect.stringContaining(text) });
const done = (text) => ({ code: 0, stdout: expect.stringContaining(text) });

test('a key, a site, an install with a dependency and an update take five commands', async () => {
  const [vendor, customer] = [terminal(), terminal()];
  const publish = (...paths) => vendor.penumbra('publish', ...paths, '--site', 'public', '--key', 'my.key');
  const key = lastLine(await vendor.penumbra('key', 'my.key'));
  const ui = writeBundle(tempFolder(), 'ui', requiring('core'));
  expect(await publish(ui, writeBundle(tempFolder(), 'core'))).toMatchObject(done('Published core 1.0.0.'));
  const site = join(vendor.cwd, 'public');
  expect(readdirSync(site)).toEqual(['metadata', 'targets']);

  const installed = await customer.penumbra('install', 'ui', '--site', site, '--trust', key);
  expect(installed).toMatchObject(done('Installed core 1.0.0.'));
  // Its dependency is only on the site now.
  await publish(writeBundle(tempFolder(), 'ui', { headers: { 'Require-Bundle': 'core', 'Bundle-Version': '1.1' } }));
  expect(await customer.penumbra('update')).toMatchObject(done('Replaced ui 1.0.0 with 1.1.0.'));
});

test('a private key is only its owner’s, is never overwritten, and may not lie in the site', async () => {
  const { cwd, penumbra } = terminal();
  await penumbra('key', 'keys/my.key');
  const text = readFileSync(join(cwd, 'keys/my.key'), 'utf8');
  if (process.platform !== 'win32') expect(statSync(join(cwd, 'keys/my.key')).mode & 0o777).toBe(0o600);
  expect(await penumbra('key', 'keys/my.key')).toMatchObject(refused('exists already'));
  expect(readFileSync(join(cwd, 'keys/my.key'), 'utf8')).toBe(text);
  expect(await penumbra('publish', '--site', '.', '--key', 'keys/my.key')).toMatchObject(refused('inside the site'));
});

test('one publication can add an installer, withdraw a version, and go over to a key saved as UTF-16', async () => {
  const { cwd, penumbra } = terminal(writeFiles(tempFolder(), { 'ledger-2.0.0-win32-x64.exe': 'MZ' }));
  const [, successor] = await Promise.all([penumbra('key', 'old.key'), penumbra('key', 'new.key')]);
  const text = readFileSync(join(cwd, 'new.key'), 'utf8');
  writeFileSync(join(cwd, 'new.key'), `\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const changes = ['--withdraw', 'a@1', '--reason', 'It loses data.', '--new-key', 'new.key', '--site', 'public'];
  const files = ['ledger-2.0.0-win32-x64.exe', release('a', '1').file];
  expect(await penumbra('publish', ...files, ...changes, '--key', 'old.key')).toMatchObject(
    done('Published ledger 2.0.0.'),
  );
  const installing = await penumbra('install', 'a', '--site', 'public', '--trust', lastLine(successor));
  expect(installing).toMatchObject(refused('A 1.0.0 has been withdrawn: It loses data.'));
});

test('--days sets how long the signatures hold', async () => {
  const { cwd, penumbra } = terminal();
  await penumbra('key', 'my.key');
  await penumbra('publish', '--site', 'public', '--key', 'my.key', '--days', '400');
  const { signed } = JSON.parse(readFileSync(join(cwd, 'public/metadata/timestamp.json'), 'utf8'));
  expect((Date.parse(signed.expires) - Date.now()) / 86_400_000).toBeCloseTo(400, 1);
});

test('a site is not used until its key is given', async () => {
  const site = await serveSite();
  site.publish(release('a', '1'));
  expect(await terminal().penumbra('install', 'a', '--site', site.url)).toMatchObject(
    refused(`public key is ${site.key}`),
  );
});

test('update installs what breaks nothing, names the rest and fails', async () => {
  const [site, { penumbra }] = [makeSite(), terminal()];
  site.publish(release('a', '1'), release('lib', '1', library('greet')), release('user', '1', LIBRARY_USER));
  await penumbra('install', 'a', 'user', '--site', site.folder, '--trust', site.key);
  site.publish(release('a', '2'), release('lib', '2', library('hail')));
  expect(await penumbra('update')).toMatchObject({
    ...refused('except for Lib. User would stop working.'),
    stdout: 'Replaced a 1.0.0 with 2.0.0.\n',
  });
});

test('an update that declares more hosts waits for --allow, and a site that is down makes update fail', async () => {
  const [site, { penumbra }] = [await serveSite(), terminal()];
  site.publish(release('a', '1'));
  await penumbra('install', 'a', '--site', site.url, '--trust', site.key);
  site.publish(release('a', '2', allowing('<connect host="example.com"/>')));
  expect(await penumbra('update')).toMatchObject({ ...refused('a 2.0.0 declares: connect example.com.'), stdout: '' });
  expect(await penumbra('update', 'a', '--allow')).toMatchObject(done('Replaced a 1.0.0 with 2.0.0.'));
  site.intercept = ({ socket }) => socket.destroy();
  const stderr = 'Acme cannot be reached, so check the network connection and the address.\n';
  expect(await penumbra('update')).toMatchObject({ code: 1, stderr });
});

test('a published version cannot be changed, and a refused publication leaves the site as it was', () => {
  const [site, first] = [makeSite(), release('a', '1')];
  site.publish(first);
  site.publish(first);
  const stamps = () => stampsOf(site.folder).filter((stamp) => /\.(json|zip) /.test(stamp));
  const before = stamps();
  expect(() => site.publish(release('b', '1'), release('a', '1', requiring('b')))).toThrow('cannot be changed');
  expect(() => site.withdraw('a', '2.0.0', 'Why not')).toThrow('is not on the site');
  expect(stamps()).toEqual(before);
});

test('publishing does not sign what somebody else has changed in the site', () => {
  const site = makeSite();
  site.publish(release('a', '1'));
  const file = join(site.folder, 'metadata', '1.targets.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"name":"A"', '"name":"B"'));
  expect(() => site.publish()).toThrow('is damaged or was changed');
});

test('a plug-ins folder stands for its bundles, and publishing it again adds those that have changed', async () => {
  const { cwd, penumbra } = terminal();
  const plugins = writeFiles(join(cwd, 'plugins'), { 'tsconfig.json': '{}' });
  const publish = () => penumbra('publish', 'plugins', '--site', 'public', '--key', 'my.key');
  writeBundle(plugins, 'ui', requiring('core'));
  writeBundle(plugins, 'core');
  await penumbra('key', 'my.key');
  expect(await publish()).toMatchObject(done('Published core 1.0.0.\nPublished ui 1.0.0.'));
  writeBundle(plugins, 'core', { headers: { 'Bundle-Version': '1.1.0' } });
  expect(await publish()).toMatchObject(done('Published core 1.1.0.'));
  expect(readdirSync(join(cwd, 'public', 'targets'))).toHaveLength(3);
});
