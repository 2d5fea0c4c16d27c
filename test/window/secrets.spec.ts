import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, isOnPath } from '../../src/cli/electron/system';
import { tempFolder } from '../support/bundles';
import { runCli } from '../support/cli';
import { examplesIn } from '../support/manual';
import { start } from '../support/processes';
import { action, merge, OWN_PROCESS } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

const SECRETS = `import { secrets } from 'penumbra-rcp';`;
const PASSWORD = 'correct horse ✓ \ud83d';
const call = (id: string, side = 'main') =>
  action(
    id,
    `return secrets[variables.method](variables.key, variables.value).catch((error) => error.name);`,
    side,
    SECRETS,
  );
const login = {
  pluginXml: `<extension point="penumbra.actions.handlers"><ActionHandler id="login" handlerClass="Login"/></extension>`,
  files: { 'main/Login.ts': examplesIn('secrets.md', 'Remembering a password')[0] },
};
const bundles = { bank: merge(login, call('bank', 'renderer')), other: merge(OWN_PROCESS, call('other')) };

/** A real GNOME Keyring, unlocked, on a session bus and in a home folder of its own. Gives the environment for it. */
async function startKeyring() {
  if (!isOnPath('gnome-keyring-daemon') || !isOnPath('dbus-daemon')) {
    await installPackages('gnome-keyring, dbus, libsecret-1-0', 'The test of secrets needs GNOME Keyring.');
  }
  const home = tempFolder();
  const own = { HOME: home, XDG_DATA_HOME: home, XDG_RUNTIME_DIR: home };
  const bus = start('dbus-daemon', ['--session', '--nofork', '--print-address', `--address=unix:dir=${home}`], {
    env: own,
  });
  await bus.waitFor(/^unix:.*\n/m);
  const env = { DBUS_SESSION_BUS_ADDRESS: bus.stdout.trim(), XDG_CURRENT_DESKTOP: 'GNOME' };
  const unlock = 'exec gnome-keyring-daemon --foreground --unlock --components=secrets <<<"login password"';
  start('bash', ['-c', unlock], { env: { ...own, ...env } });
  const ask = ['--session', '--print-reply', '--dest=org.freedesktop.DBus', '/', 'org.freedesktop.DBus.ListNames'];
  await expect.poll(async () => (await start('dbus-send', ask, { env }).ended).stdout).toContain('freedesktop.secrets');
  return env;
}

test('with a keyring, a bundle’s secrets are encrypted, outlive a restart, and are its own', async ({ launch }) => {
  test.skip(process.platform !== 'linux', 'GNOME Keyring is for Linux');
  const env = await startKeyring();
  const first = await launchDriven(launch, bundles, { env });
  const { data, plugins } = first;
  expect(await first.run('login')).toBe('Please enter the password');
  expect(await first.run('login', { typed: PASSWORD })).toBe('Logged in');
  await first.run('other', { method: 'set', key: 'empty', value: '' });
  await first.stop();
  const stored = JSON.parse(readFileSync(join(data, 'secrets.json'), 'utf8'));
  expect(Buffer.from(stored.value['bank/password'], 'base64').toString('latin1')).toMatch(/^v11(?!.*horse)/s);

  const { run, stop } = await launchDriven(launch, {}, { env, data, plugins });
  expect(await run('bank', { method: 'get', key: 'password' })).toBe(PASSWORD);
  expect(await run('other', { method: 'get', key: 'password' })).toBeUndefined();
  expect(await run('other', { method: 'get', key: 'empty' })).toBe('');
  await run('other', { method: 'delete', key: 'empty' });
  expect(await run('other', { method: 'get', key: 'empty' })).toBeUndefined();
  await stop();

  const elsewhere = await launchDriven(launch, {}, { env: await startKeyring(), data, plugins });
  expect(await elsewhere.run('bank', { method: 'get', key: 'password' })).toBe('UnreadableSecret');
});

test('without a keyring, and headless, the bundle is told and nothing is stored', async ({ launch }) => {
  test.skip(process.platform !== 'linux', 'Only Linux can be without a keyring');
  const { app, run, data, plugins, stop } = await launchDriven(launch, bundles, { args: ['--password-store=basic'] });
  // Not even if a plug-in has allowed Chromium's well-known key.
  await app.evaluate(({ safeStorage }) => safeStorage.setUsePlainTextEncryption(true));
  expect(await run('login', { typed: PASSWORD })).toContain('will be asked for again');
  expect(await run('bank', { method: 'set', key: 'pin', value: 1234 })).toBe('TypeError');
  await stop();

  const headless = ['run', '--headless', '--plugins', plugins, '--data', data, '--action', 'login', '--var', 'typed=x'];
  expect((await runCli(headless)).stdout).toContain('will be asked for again');
  expect(existsSync(join(data, 'secrets.json'))).toBe(false);
});
