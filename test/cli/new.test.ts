import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { typeErrors } from '../support/typescript';

test('every template passes check without a warning, and type-checks', async () => {
  const cwd = tempFolder();
  for (const template of readdirSync(join(REPOSITORY, 'templates'))) {
    const args = ['new', `3d.my_${template}`, '--template', template, '--into', 'plugins'];
    expect(await runCli(args, { cwd })).toMatchObject({ code: 0, stdout: expect.stringContaining('Wrote plugins') });
  }
  expect((await runCli(['check', 'plugins'], { cwd })).stdout).toBe('No problems in 8 bundles.\n');
  expect(await runCli(['types'], { cwd })).toMatchObject({ code: 0, stderr: '' });
  expect(await typeErrors(join(cwd, 'plugins'))).toEqual([]);
});

test.each([
  ['view', ['a']],
  ['listener', ['a', 'example.time.core']],
])('the template %s brings only the samples that it needs', async (template, names) => {
  const cwd = tempFolder();
  await runCli(['new', 'a', '-t', template, '--into', 'plugins'], { cwd });
  expect(readdirSync(join(cwd, 'plugins')).sort()).toEqual(names);
});

test('a bundle goes into the working directory, and a second one of its name is refused', async () => {
  const cwd = tempFolder();
  await runCli(['new', 'hello', '-t', 'action'], { cwd });
  expect(readdirSync(cwd)).toEqual(['hello']);
  const run = await runCli(['run', '--headless', '--plugins', '.', '--action', 'hello.greet', '--var', 'name=Ada'], {
    cwd,
  });
  expect(run).toMatchObject({ code: 0, stdout: '"Hello, Ada!"\n' });

  writeFiles(cwd, { 'hello/main/Greet.ts': 'mine' });
  const again = await runCli(['new', 'hello', '-t', 'action'], { cwd });
  expect(again).toMatchObject({ code: 1, stderr: expect.stringContaining('exists already') });
  expect(readFileSync(join(cwd, 'hello/main/Greet.ts'), 'utf8')).toBe('mine');
});

test.each([
  [['-t', 'view'], 'Give the new bundle an id'],
  [['a'], 'empty, listener, view, action'],
  [['a', '-t', 'veiw'], 'Did you mean "view"?'],
  [['my', 'plugin', '-t', 'view'], 'without spaces'],
  [['plugins/a', '-t', 'view'], 'use --into'],
  [['a..b', '-t', 'view'], 'is no bundle id'],
  [["it's", '-t', 'view'], 'is no bundle id'],
  [['penumbra.mine', '-t', 'view'], 'belong to the platform'],
  [['com.acme.bak', '-t', 'view'], 'would not be taken for a bundle'],
])('new %j exits 2, says why and writes nothing', async (args, message) => {
  const cwd = tempFolder();
  const outcome = await runCli(['new', ...args, '--into', 'plugins'], { cwd });
  expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, 'plugins'))).toBe(false);
});
