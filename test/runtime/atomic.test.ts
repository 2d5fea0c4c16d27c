import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { renamePatiently, writeAtomically } from '../../src/kernel/disk/atomic';
import { tempFolder, writeFiles } from '../support/bundles';

afterEach(() => void vi.restoreAllMocks());

const read = (...path: string[]) => fs.readFileSync(join(...path), 'utf8');
const failWith = (code: string) => () => {
  throw Object.assign(new Error(code), { code });
};

test('on Windows a rename outlasts a scanner, and gives up on a lasting refusal', () => {
  const folder = writeFiles(tempFolder(), { a: 'text' });
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  const rename = vi.spyOn(fs, 'renameSync');
  for (const code of ['EPERM', 'EBUSY', 'EACCES']) rename.mockImplementationOnce(failWith(code));
  renamePatiently(join(folder, 'a'), join(folder, 'b'));
  expect(fs.readdirSync(folder)).toEqual(['b']);

  rename.mockClear();
  expect(() => renamePatiently(join(folder, 'a'), join(folder, 'c'))).toThrow('ENOENT');
  expect(rename).toHaveBeenCalledOnce();

  rename.mockImplementation(failWith('EPERM'));
  expect(() => writeAtomically(join(folder, 'b'), 'new')).toThrow('EPERM');
  expect([fs.readdirSync(folder), read(folder, 'b')]).toEqual([['b'], 'text']);
});

test('a write keeps permissions and both kinds of link, even one whose target is still missing', () => {
  const folder = writeFiles(tempFolder(), { script: 'old', shared: 'old' });
  fs.chmodSync(join(folder, 'script'), 0o773);
  fs.symlinkSync('script', join(folder, 'soft'));
  fs.symlinkSync('later/file', join(folder, 'dangling'));
  fs.linkSync(join(folder, 'shared'), join(folder, 'hard'));
  for (const name of ['soft', 'dangling', 'hard']) writeAtomically(join(folder, name), name);
  expect(['script', 'later/file', 'shared'].map((name) => read(folder, name))).toEqual(['soft', 'dangling', 'hard']);
  expect(fs.statSync(join(folder, 'script')).mode & 0o777).toBe(0o773);
  expect(fs.readdirSync(folder)).toEqual(['dangling', 'hard', 'later', 'script', 'shared', 'soft']);
});

test('a file in a folder that takes no new files is written in place', () => {
  const folder = writeFiles(tempFolder(), { a: 'old' });
  vi.spyOn(fs, 'openSync').mockImplementationOnce(failWith('EACCES'));
  writeAtomically(join(folder, 'a'), 'new');
  expect(read(folder, 'a')).toBe('new');
});
