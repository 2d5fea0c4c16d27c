import { randomUUID } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, parse } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { openInstaller } from '../../src/cli/installing';
import { writeSafely } from '../../src/kernel/disk/safe-write';
import { startPlatform } from '../../src/testing';
import { installedIn, version, zipped } from '../install/support';
import { customerOf } from '../sites/customer';
import { makeSite, release } from '../sites/site';
import { REPOSITORY, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { runBundles } from '../support/platform';
import { start } from '../support/processes';
import { action, activator, merge, talkative } from '../support/specs';
import { lock, onWindows } from './support';

onWindows('a file that another program has open for reading is saved', async () => {
  const file = join(writeFiles(tempFolder(), { 'a.txt': 'the old content' }), 'a.txt');
  const script = `fs.openSync(process.argv[1], 'r'); console.log('open'); setInterval(() => {}, 1000);`;
  await start(process.execPath, ['-e', script, file]).waitFor('open');
  writeSafely(file, Buffer.from('new'), tempFolder());
  expect(readFileSync(file, 'utf8')).toBe('new');
});

onWindows('a file that another program has locked is refused as busy, and stays as it is', () => {
  const file = join(writeFiles(tempFolder(), { 'a.txt': 'old' }), 'a.txt');
  const unlock = lock(file);
  expect(() => writeSafely(file, Buffer.from('new'), tempFolder())).toThrow('EBUSY');
  unlock();
  expect(readFileSync(file, 'utf8')).toBe('old');
});

onWindows('a file in the root of a drive is made, and saved again', () => {
  const file = join(parse(tempFolder()).root, `penumbra-test-${randomUUID()}.txt`);
  onTestFinished(() => rmSync(file, { force: true }));
  for (const content of ['first', 'and second']) {
    writeSafely(file, Buffer.from(content), tempFolder());
    expect(readFileSync(file, 'utf8')).toBe(content);
  }
});

onWindows('a zip and a manifest that are locked at the launch are read once they are free', async () => {
  const folder = tempFolder();
  copyFileSync(zipped(version('a', '1.0.0', talkative('a'))), join(folder, 'a.zip'));
  writeBundle(folder, 'b', talkative('b'));
  const unlocks = ['a.zip', 'b/META-INF/MANIFEST.MF'].map((path) => lock(join(folder, path)));
  const { codes, output } = await runBundles({}, { folder });
  expect(await codes()).toEqual(['unreadable-file', 'unreadable-file']);
  for (const unlock of unlocks) unlock();
  await expect.poll(() => output.toSorted()).toEqual(['start a', 'start b']);
  expect(await codes()).toEqual([]);
});

onWindows('a source file that is locked for a moment is waited for', async () => {
  const { actions, folder } = await runBundles({
    warm: talkative('warm'),
    a: merge(action('a.run', 'return word;', 'main', `import { word } from './word';`), {
      files: { 'main/word.ts': `export const word = 'free';` },
    }),
  });
  setTimeout(lock(join(folder, 'a/main/word.ts')), 2500);
  expect(await actions.run('a.run')).toBe('free');
});

onWindows('an edit whose file stays locked for long comes into force once it is free', async () => {
  const { folder, output, codes, refresh } = await runBundles({ a: talkative('old') });
  writeFiles(join(folder, 'a'), talkative('new').files!);
  const unlock = lock(join(folder, 'a/main/Activator.ts'));
  await refresh();
  expect([await codes(), output]).toEqual([['compile-error'], ['start old']]);
  unlock();
  await expect.poll(() => output).toEqual(['start old', 'stop old', 'start new']);
});

/** An addon that loads only with the library beside it, since a system library's name is changed in it. */
function withAddon(name: string) {
  const source = join(REPOSITORY, `node_modules/@electron-internal/extract-zip/index.win32-${process.arch}-msvc.node`);
  const addon = readFileSync(source, 'latin1').replaceAll('bcryptprimitives.dll', 'brought-by-addon.dll');
  const files = {
    'lib/addon.node': Buffer.from(addon, 'latin1'),
    'lib/brought-by-addon.dll': readFileSync(join(process.env.SystemRoot!, 'System32', 'bcryptprimitives.dll')),
  };
  const report = `console.log('${name} ' + Object.values(addon).some((one) => String(one).includes('[native code]')));`;
  return merge({ files }, activator(`start() { ${report} }`, `const addon = require('../lib/addon.node');`));
}

onWindows('an addon loads with its DLL, and blocks neither the update nor the removal of its bundle', async () => {
  const { folder, output, refresh, errors } = await runBundles({ a: withAddon('first') });
  writeBundle(folder, 'a', withAddon('second'));
  await refresh();
  expect([await errors(), output]).toEqual([[], ['first true', 'second true']]);
  rmSync(join(folder, 'a'), { recursive: true });
  expect(readdirSync(folder)).toEqual([]);
});

onWindows('a folder that is named twice, in different letter case, counts once', async () => {
  const cwd = tempFolder();
  writeBundle(join(cwd, 'plugins'), 'a');
  const checked = await runCli(['check', 'plugins', 'PLUGINS', 'Plugins\\A'], { cwd });
  expect(checked).toMatchObject({ code: 0, stdout: 'No problems in 1 bundle.\n' });
  const { problems, stop } = await startPlatform({ plugins: [join(cwd, 'plugins'), join(cwd, 'PLUGINS')] });
  onTestFinished(stop);
  expect(await problems.read()).toEqual([]);
});

onWindows('a site in a folder installs and updates a plug-in', async () => {
  const site = makeSite();
  site.publish(release('a', '1.0.0', talkative('one')));
  const { install, update, installed, output } = await customerOf([site]);
  await install('a');
  site.publish(release('a', '2.0.0', talkative('two')));
  await update();
  expect([await installed(), output]).toEqual([['a 2.0.0 active'], ['start one', 'stop one', 'start two']]);
});

onWindows('installing waits for a zip that is locked for a moment', async () => {
  const [zip, folder] = [zipped(version('a', '1.0.0')), tempFolder()];
  const { installer } = await openInstaller({ plugins: folder, data: tempFolder() });
  setTimeout(lock(zip), 500);
  await installer.apply({ add: [{ path: zip }] });
  expect(installedIn(folder)).toBe('a 1.0.0');
});
