import { existsSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isRoot } from '../../src/cli/electron/system';
import { ATTACHABLE, inWindowOf } from '../support/attach';
import { copyBundle, REPOSITORY, stampsOf, tempFolder, writeBundle } from '../support/bundles';
import { runCli } from '../support/cli';
import { start } from '../support/processes';
import { activator, merge, OWN_PROCESS } from '../support/specs';
import { expect, test } from '../support/window';
import { runCommand } from './workbench';

test('a packaged product is branded, runs from anywhere, and compiles a bundle dropped into its own folder', async () => {
  test.setTimeout(300_000);
  const [cwd, home] = [tempFolder(), tempFolder()];
  const bundles = [join(REPOSITORY, 'plugins'), join(REPOSITORY, 'examples', 'example.time.product')];
  const packaged = await runCli(['package', ...bundles, '--fallback-electron'], { cwd });
  expect(packaged).toMatchObject({ code: 0, stderr: expect.stringContaining('Do not release this app') });

  const app = join(tempFolder(), 'my apps');
  renameSync(join(cwd, 'dist', 'Timekeeper-linux-x64'), app);
  expect(statSync(app).mode & 0o777).toBe(0o755);
  expect(JSON.parse(readFileSync(join(app, 'resources/app/package.json'), 'utf8')).version).toBe('1.2.0');
  const before = stampsOf(app);

  // With no PATH there is no Node to lean on.
  const flags = [...ATTACHABLE, ...(isRoot() ? ['--no-sandbox'] : [])];
  const started = start(join(app, 'timekeeper'), flags, { cwd: '/', env: { XDG_CONFIG_HOME: home, PATH: '' } });
  const { code, stderr } = await inWindowOf(started, async (page) => {
    await expect(page.getByRole('log')).toContainText('Current time in Core');
    await expect(page.getByRole('tab')).toHaveText(['Clock', 'Console']);

    const dropFolder = join(home, 'Timekeeper', 'plugins');
    expect(existsSync(dropFolder)).toBe(true);
    copyBundle('examples/example.time.counter', dropFolder);
    await expect(page.getByRole('log')).toContainText('Counter: listening to Time Broadcast Job');

    const apart = merge(OWN_PROCESS, activator(`start() { console.log('Runs in the ' + process.type + ' process'); }`));
    renameSync(writeBundle(home, 'apart', apart), join(dropFolder, 'apart'));
    await expect(page.getByRole('log')).toContainText('Runs in the utility process');

    await runCommand(page, 'About Timekeeper');
    await expect(page.getByRole('dialog')).toContainText('Tells the time, and takes plug-ins.');
  });
  expect(code).toBe(0);
  expect(stderr).not.toMatch(/^(error|warning) |:\d+ (error|warning) /m);
  expect(stampsOf(app)).toEqual(before);
});
