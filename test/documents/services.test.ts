import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { PLATFORM_FOLDER } from '../../src/kernel/installation';
import { tempFolder, writeFiles } from '../support/bundles';
import { startServices as start } from './support';

const form = { encoding: 'utf-8', bom: false, newline: '\n' } as const;
const append = (at: number, insert: string) => [{ from: at, to: at, insert }];
const onPosix = test.runIf(process.platform !== 'win32');

afterEach(() => void vi.restoreAllMocks());

function fillDisk() {
  return vi.spyOn(fs, 'writeFileSync').mockImplementation(() => {
    throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC' });
  });
}

onPosix('a save keeps permissions, symbolic links and hard links', async () => {
  const folder = writeFiles(tempFolder(), { real: 'old' });
  const [real, soft, hard] = ['real', 'soft', 'hard'].map((name) => join(folder, name));
  fs.chmodSync(real, 0o751);
  fs.symlinkSync('real', soft);
  const { save, locateDocument } = start();
  expect(await locateDocument(soft)).toEqual({ path: soft, identity: real });
  await save(soft, 'one');
  expect([fs.readlinkSync(soft), fs.readFileSync(real, 'utf8'), fs.statSync(real).mode & 0o777]).toEqual([
    'real',
    'one',
    0o751,
  ]);
  fs.linkSync(real, hard);
  await save(real, 'two');
  expect(fs.readFileSync(hard, 'utf8')).toBe('two');
});

test('a read-only file, a full disk and a change by somebody else leave the file as it is', async () => {
  const folder = writeFiles(tempFolder(), { a: 'old' });
  const file = join(folder, 'a');
  const { save, storeDocument } = start();
  expect(await storeDocument(file, { text: 'new', form, stamp: 'earlier' }, { overwrite: false })).toBeUndefined();
  const full = fillDisk();
  await expect(save(file, 'new')).rejects.toThrow('the disk is full');
  full.mockRestore();
  fs.chmodSync(file, 0o444);
  await expect(save(file, 'new')).rejects.toThrow('read-only');
  expect([fs.readdirSync(folder), fs.readFileSync(file, 'utf8')]).toEqual([['a'], 'old']);
});

test.each([
  ['EACCES', 'you have no permission to read it'],
  ['EBUSY', 'another program has locked it'],
])('a file that cannot be read for %s is refused in plain words', async (code, reason) => {
  const file = join(writeFiles(tempFolder(), { a: 'text' }), 'a');
  const { loadDocument } = start();
  const { readFileSync } = fs;
  vi.spyOn(fs, 'readFileSync').mockImplementation((path, options) => {
    if (path === file) throw Object.assign(new Error(code), { code });
    return readFileSync(path, options);
  });
  await expect(loadDocument(file, 'text')).rejects.toThrow(reason);
});

test('what cannot be a document is refused with the reason, and the platform is read-only', async () => {
  const folder = writeFiles(tempFolder(), { huge: '' });
  fs.truncateSync(join(folder, 'huge'), 50 * 2 ** 20 + 1);
  const { loadDocument } = start();
  await expect(loadDocument(join(folder, 'huge'), 'text')).rejects.toThrow('it has 51 MiB, and a document may have 50');
  await expect(loadDocument(folder, 'text')).rejects.toThrow('it is a folder');
  await expect(loadDocument('db:rows/1', 'text')).rejects.toThrow('no plug-in provides documents under "db:"');
  expect(await loadDocument(join(PLATFORM_FOLDER, 'penumbra.workbench', 'plugin.xml'), 'text')).toMatchObject({
    readOnly: true,
  });
});

test('a draft that is cut off anywhere in its edits gives all the whole ones, and can be amended further', async () => {
  const first = start();
  await first.keepDraft({ path: '/a', text: '', form });
  for (const [at, letter] of [...'aé\n'].entries()) await first.amendDraft('/a', append(at, letter), true);
  await first.flushDrafts();
  const [file] = first.files();
  const whole = fs.readFileSync(file);
  for (let length = whole.indexOf('\n') + 1; length <= whole.length; length += 7) {
    fs.writeFileSync(file, whole.subarray(0, length));
    const kept = 'aé\n'.slice(0, whole.toString('latin1', 0, length).split('\n').length - 2);
    const second = start(first.dataFolder);
    expect(await second.readDrafts()).toMatchObject([{ path: '/a', text: kept }]);
    await second.amendDraft('/a', append(0, '!'), true);
    await second.flushDrafts();
    expect(await start(first.dataFolder).readDrafts()).toMatchObject([{ text: `!${kept}` }]);
    expect(second.reports).toEqual([]);
  }
});

test('format 1 is read; a newer one and a damaged one are reported and never overwritten', async () => {
  const head = (version: number) => `{"version":${version},"path":"/a","form":${JSON.stringify(form)},"text":"x"}\n`;
  const edit = '{"edits":[{"from":1,"to":1,"insert":"y"}],"dirty":true}\n';
  const drafts = { 'unsaved/1.jsonl': head(1) + edit, 'unsaved/2.jsonl': head(2), 'unsaved/3.jsonl': '{"vers' };
  const { readDrafts, dropDraft, reports, files } = start(writeFiles(tempFolder(), drafts));
  expect(await readDrafts()).toEqual([{ path: '/a', form, text: 'xy' }]);
  expect(reports).toEqual([expect.stringContaining('from a newer release'), expect.stringContaining('is damaged')]);
  await dropDraft('/a');
  expect(files().map((file) => fs.readFileSync(file, 'utf8'))).toEqual([head(2), '{"vers']);
});

test('on a full disk a draft lives on in memory, the user is told once, and it is written when there is room', async () => {
  const { keepDraft, amendDraft, flushDrafts, readDrafts, reports, dataFolder } = start();
  const full = fillDisk();
  await keepDraft({ path: '/a', text: 'a', form });
  await keepDraft({ path: '/a', text: 'b', form });
  await amendDraft('/a', append(1, 'c'), true);
  await expect(flushDrafts()).rejects.toThrow('cannot be kept');
  expect(await readDrafts()).toMatchObject([{ text: 'bc' }]);
  expect(reports).toEqual([expect.stringContaining('Save your documents')]);
  full.mockRestore();
  await flushDrafts();
  expect(await start(dataFolder).readDrafts()).toMatchObject([{ text: 'bc' }]);
});

test('a draft does not grow without end, and one that was edited back to the saved text is not recovered', async () => {
  const { keepDraft, amendDraft, flushDrafts, files, dataFolder } = start();
  await keepDraft({ path: '/a', text: 'x'.repeat(100_000), form });
  for (let round = 0; round < 30; round++) {
    await amendDraft('/a', [{ from: 0, to: 100_000, insert: 'y'.repeat(100_000) }], round < 29);
  }
  await flushDrafts();
  expect(fs.statSync(files()[0]).size).toBeLessThan(200_000);
  expect([await start(dataFolder).readDrafts(), files()]).toEqual([[], []]);
});

test('a file is located even on a drive whose real paths the system cannot give', async () => {
  const file = join(writeFiles(tempFolder(), { a: '' }), 'a');
  vi.spyOn(fs.realpathSync, 'native').mockImplementation(() => {
    throw Object.assign(new Error('EISDIR'), { code: 'EISDIR' });
  });
  expect(await start().locateDocument(file)).toEqual({ path: file, identity: file });
});
