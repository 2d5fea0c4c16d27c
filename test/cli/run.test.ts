import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { runCli, startCli } from '../support/cli';
import { start } from '../support/processes';

test.runIf(process.platform === 'linux')('with no display it says so and runs headless', async () => {
  const cli = startCli(['run'], { env: { DISPLAY: undefined, WAYLAND_DISPLAY: undefined } });
  await cli.waitFor('Current time in Core is');
  expect(await cli.stop('SIGINT')).toMatchObject({ code: 0, stderr: expect.stringContaining('There is no display') });
});

test('a missing plug-ins folder is seeded, and one that the user has emptied is not', async () => {
  const cwd = tempFolder();
  const plugins = join(cwd, 'plugins');
  const showTime = () => runCli(['run', '--headless', '--action', 'example.time.ui.showTime'], { cwd });
  expect(await showTime()).toMatchObject({ code: 0, stderr: expect.stringContaining(plugins) });
  expect(readdirSync(cwd)).toEqual(['plugins']);

  for (const name of readdirSync(plugins)) rmSync(join(plugins, name), { recursive: true });
  expect((await showTime()).code).toBe(1);
  expect(readdirSync(plugins)).toEqual([]);
});

test('--plugins says when its folder is missing, and refuses a bundle', async () => {
  const missing = await runCli(['run', '--headless', '--plugins', 'plugns', '--action', 'a']);
  expect(missing.stderr).toMatch(/plugns does not exist/);
  const bundle = await runCli(['run', '--headless', '--plugins', join(REPOSITORY, 'plugins', 'example.time.core')]);
  expect(bundle).toMatchObject({ code: 2, stderr: expect.stringContaining('is a bundle. --plugins takes the folder') });
});

test.runIf(process.platform === 'linux')('a file to open must exist, and needs a window', async () => {
  const options = {
    cwd: writeFiles(tempFolder(), { 'a.txt': '' }),
    env: { DISPLAY: undefined, WAYLAND_DISPLAY: undefined },
  };
  expect(await runCli(['run', 'b.txt'], options)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('or a file'),
  });
  expect(await runCli(['run', 'a.txt'], options)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no display to open'),
  });
});

test('importing the API outside Penumbra says where it exists', async () => {
  const args = ['--input-type=module', '--eval', "import { registry } from 'penumbra-rcp';"];
  const { stderr } = await start(process.execPath, args, { cwd: REPOSITORY }).ended;
  expect(stderr).toContain('Error: "penumbra-rcp" exists only inside Penumbra');
});
