import fs, { readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createInstaller } from '../../src/main/desktop/install';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';

function setUp(folder = tempFolder()) {
  const bin = tempFolder();
  return { folder, bin, ...createInstaller([folder], async (path) => renameSync(path, join(bin, basename(path)))) };
}

const inVersion = (version: string) => ({ headers: { 'Bundle-Version': version, 'Bundle-Name': 'Acme' } });
const manifestOf = (bundle: string) => readFileSync(join(bundle, 'META-INF', 'MANIFEST.MF'));

test('a folder is copied under its id, into a plug-ins folder that is made if need be', async () => {
  const { folder, examine, install } = setUp(join(tempFolder(), 'not yet'));
  const source = join(tempFolder(), '.odd näme.bak');
  symlinkSync(writeBundle(tempFolder(), 'com.acme', inVersion('1.2.0')), source);
  expect(await examine(source)).toEqual({
    id: 'com.acme',
    name: 'Acme',
    version: '1.2.0',
    replaces: [],
    allowances: [],
  });
  await install(source);
  expect(readdirSync(folder, { withFileTypes: true }).map((each) => [each.name, each.isDirectory()])).toEqual([
    ['com.acme', true],
  ]);
  expect(manifestOf(join(folder, 'com.acme'))).toEqual(manifestOf(source));
});

test('a zip replaces the installed version, which goes to the trash', async () => {
  const { folder, bin, examine, install } = setUp();
  writeBundle(folder, 'com.acme', inVersion('1.0.0'));
  const manifest = manifestOf(writeBundle(tempFolder(), 'com.acme', inVersion('2.0.0')));
  const downloads = writeFiles(tempFolder(), { 'acme (1).zip': zipSync({ 'META-INF/MANIFEST.MF': manifest }) });
  expect(await examine(join(downloads, 'acme (1).zip'))).toMatchObject({ version: '2.0.0', replaces: ['1.0.0'] });
  await install(join(downloads, 'acme (1).zip'));
  expect(readdirSync(folder)).toEqual(['com.acme.zip']);
  expect(readdirSync(bin)).toEqual(['com.acme']);
});

test('something else of the same name is left alone', async () => {
  const { folder, install } = setUp();
  writeFiles(folder, { 'com.acme/notes.txt': 'mine' });
  await install(writeBundle(tempFolder(), 'com.acme'));
  expect(readdirSync(folder)).toEqual(['com.acme', 'com.acme-2']);
  expect(readdirSync(join(folder, 'com.acme'))).toEqual(['notes.txt']);
});

test('if the trash refuses, the installed version stays and nothing is left behind', async () => {
  const folder = tempFolder();
  const installed = writeBundle(folder, 'com.acme', inVersion('1.0.0'));
  const { install } = createInstaller([folder], () => Promise.reject(new Error('No trash here')));
  await expect(install(writeBundle(tempFolder(), 'com.acme', inVersion('2.0.0')))).rejects.toThrow('No trash here');
  expect(readdirSync(folder)).toEqual(['com.acme']);
  expect(String(manifestOf(installed))).toContain('Bundle-Version: 1.0.0');
});

test('if the new version cannot be put in place, the installed one stays out of the trash', async () => {
  const { folder, bin, install } = setUp();
  const installed = writeBundle(folder, 'com.acme', inVersion('1.0.0'));
  const rename = fs.renameSync;
  const refusing = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (String(from).includes('.installing-')) throw new Error('Held by a scanner');
    rename(from, to);
  });
  onTestFinished(() => refusing.mockRestore());
  await expect(install(writeBundle(tempFolder(), 'com.acme', inVersion('2.0.0')))).rejects.toThrow('Held by');
  expect([readdirSync(folder), readdirSync(bin)]).toEqual([['com.acme'], []]);
  expect(String(manifestOf(installed))).toContain('Bundle-Version: 1.0.0');
});

test('what cannot be installed is refused with its name and the cause', async () => {
  const outer = writeBundle(tempFolder(), 'outer');
  const { folder, examine } = setUp(join(outer, 'plugins'));
  const files = writeFiles(tempFolder(), { 'a.txt': '', 'b.zip': 'no zip', 'photos/c.png': '' });
  await expect(examine(join(files, 'a.txt'))).rejects.toThrow(/^a\.txt cannot be installed\. .*folder, a \.zip/);
  await expect(examine(join(files, 'b.zip'))).rejects.toThrow(/^b\.zip cannot be installed\. .*zip/);
  await expect(examine(join(files, 'photos'))).rejects.toThrow('so it is not a bundle');
  await expect(examine(writeBundle(files, 'bad', { pluginXml: '<a>' }))).rejects.toThrow(/plugin\.xml:\d+/);
  await expect(examine(writeBundle(folder, 'there'))).rejects.toThrow('in the plug-ins folder already');
  await expect(examine(outer)).rejects.toThrow('The plug-ins folder is inside it');
});
