/** Installs Penumbra through git, as a user does. npm needs its cache or its registry. journey.spec.ts takes a tarball. */
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ATTACHABLE, inWindowOf } from '../support/attach';
import { REPOSITORY, stampsOf, tempFolder, writeFiles } from '../support/bundles';
import { FOR_NPM, start, succeed } from '../support/processes';
import { typeErrors } from '../support/typescript';
import { expect, test } from '../support/window';

test.describe.configure({ timeout: 600_000 });

async function installFrom(source: string) {
  const project = writeFiles(join(tempFolder(), 'my project'), { 'package.json': '{ "private": true }' });
  await succeed(project, 'npm', 'install', source);
  return { project, untouched: stampsOf(join(project, 'node_modules')) };
}

async function expectTheTimeApplication(project: string) {
  const env = { ...FOR_NPM, XDG_CONFIG_HOME: tempFolder(), PENUMBRA_ELECTRON: process.env.TEST_ELECTRON };
  const started = start('npx', ['--no', 'penumbra', 'run', '--', ...ATTACHABLE], { cwd: project, env });
  const { code, stderr } = await inWindowOf(started, (page) =>
    expect(page.getByRole('log')).toContainText('Event from Time Broadcast Job: Current time in Core is'),
  );
  expect(code).toBe(0);
  expect(stderr).toContain(`Made the plug-ins folder ${join(project, 'plugins')}`);
  expect(stderr).not.toMatch(/^(error|warning) |:\d+ (error|warning) /m);
  expect(readdirSync(join(project, 'plugins')).filter((name) => !name.startsWith('example.time.'))).toEqual([]);
}

async function expectToServeAnAuthor(project: string) {
  const penumbra = join(project, 'node_modules', '.bin', 'penumbra');
  await succeed(project, penumbra, 'new', 'acme.view', '-t', 'view', '--into', 'plugins');
  await succeed(project, penumbra, 'types');
  expect(await typeErrors(join(project, 'plugins'))).toEqual([]);
  await succeed(project, penumbra, 'pack', 'plugins/acme.view');

  expect(existsSync(join(project, 'node_modules', '@electron', 'packager'))).toBe(false);
  const product = join(project, 'node_modules', 'penumbra-rcp', 'examples', 'example.time.product');
  const { stderr } = await start(penumbra, ['package', 'plugins', product], { cwd: project }).ended;
  expect(stderr).toContain('npm install --save-dev @electron/packager');
}

test('from a git URL it builds itself, opens the window and serves an author, and never writes into its installation', async () => {
  // A repository of the files as they are now, committed or not.
  const repository = tempFolder();
  const filter = (path: string) => !/^(\.git|node_modules|out|dist|test-results)$/.test(relative(REPOSITORY, path));
  cpSync(REPOSITORY, repository, { recursive: true, filter });
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgSign=false'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '--no-verify', '-m', 'All']]) {
    await succeed(repository, 'git', ...args);
  }

  const { project, untouched } = await installFrom(`git+${pathToFileURL(repository).href}`);
  await expectTheTimeApplication(project);
  await expectToServeAnAuthor(project);
  expect(stampsOf(join(project, 'node_modules'))).toEqual(untouched);
});
