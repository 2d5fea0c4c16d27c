import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { tempFolder } from '../support/bundles';
import { BIN, runCli, startCli } from '../support/cli';
import { start } from '../support/processes';

test('--version prints the version alone', async () => {
  expect(await runCli(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test('every command in the overview has help with examples, in plain text when piped', async () => {
  const overview = await runCli(['--help']);
  const names = /^Commands:\n(.*?)\n\n/ms.exec(overview.stdout)![1].match(/(?<=^ {2})\S+/gm)!;
  expect(names).toContain('run');
  for (const name of names) {
    const { code, stdout } = await runCli([name, '--help']);
    expect(code).toBe(0);
    expect(stdout).toContain(`Usage:\n  penumbra ${name}`);
    expect(stdout).toContain(`Examples:\n  penumbra ${name}`);
    expect(stdout).not.toContain('\x1b');
  }
});

test('"help run" is the same as "run -h"', async () => {
  expect(await runCli(['help', 'run'])).toEqual(await runCli(['run', '-h']));
});

test.each([
  [[], 'Commands:'],
  [['rnu'], 'There is no command "rnu". Did you mean "run"?'],
  [['constructor'], 'There is no command "constructor".'],
  [['--verison'], 'Did you mean "--version"?'],
  [['run', '--plugin', 'x'], 'There is no option --plugin. Did you mean "--plugins"?'],
  [['run', '--toString'], 'There is no option --toString.'],
  [['run', '--data'], '--data needs a value.'],
  [['run', '--data='], '--data needs a value.'],
  [['run', '--data', '--headless'], '--data'],
  [['run', '--headless=yes'], '--headless'],
  [['run', 'mine'], 'write --plugins mine'],
  [['run', '--plugins', __filename], 'is a file'],
  [['run', '--action', 'a'], '--action needs --headless.'],
  [['run', '--headless', '--var', 'a=b'], '--var needs --action.'],
  [['run', '--headless', '--action', 'a', '--var', 'b'], '--var takes NAME=VALUE, not "b".'],
  [['run', '--headless', '--', '--disable-gpu'], '--headless starts no Electron'],
])('the wrong call %j exits 2 and says why', async (args, message) => {
  expect(await runCli(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('a reader that has left is no error', async () => {
  const cli = startCli(['--help']);
  cli.child.stdout!.destroy();
  expect(await cli.ended).toMatchObject({ code: 0, stderr: '' });
});

test('a checkout that is not built says how to build it', async () => {
  const copy = join(tempFolder(), 'bin', 'penumbra.js');
  cpSync(BIN, copy);
  const { code, stderr } = await start(process.execPath, [copy, 'run']).ended;
  expect(code).toBe(1);
  expect(stderr).toContain('npm run build');
});
