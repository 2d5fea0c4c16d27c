import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { writeAtomically } from '../../src/kernel/disk/atomic';
import { restoreInterrupted, writeSafely } from '../../src/kernel/disk/safe-write';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';

afterEach(() => void vi.restoreAllMocks());

const OLD = 'the old content';

function setUp() {
  const [folder, data] = [writeFiles(tempFolder(), { a: OLD }), tempFolder()];
  const file = join(folder, 'a');
  const restore = () => {
    const reports: string[] = [];
    restoreInterrupted(data, (message) => reports.push(message));
    return reports;
  };
  const copies = () => fs.readdirSync(join(data, 'saving'));
  return { folder, data, file, restore, copies, read: () => fs.readFileSync(file, 'utf8') };
}

/** Lets writes within a file through three bytes at a time, and refuses those calls that `isRefused` picks. */
function ration(isRefused: (call: number) => boolean) {
  const write = fs.writeSync;
  let calls = 0;
  vi.spyOn(fs, 'writeSync').mockImplementation((file, bytes, offset, length, position) => {
    if (typeof position !== 'number') return write(file, bytes, offset, length, position);
    if (isRefused(calls++)) throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
    return write(file, bytes, offset, Math.min(length, 3), position);
  });
}

/** A process that is killed when it has written the start of the file. */
function killMidway(file: string, data: string, content: string) {
  const script = `const fs = require('node:fs'), write = fs.writeSync;
    fs.writeSync = (file, bytes, offset, length, position) => position === 0
      ? (write(file, bytes, 0, 5, 0), process.kill(process.pid, 'SIGKILL'))
      : write(file, bytes, offset, length, position);
    const [file, content, data] = process.argv.slice(1);
    require('./src/kernel/disk/safe-write').writeSafely(file, Buffer.from(content), data);`;
  spawnSync(process.execPath, ['-r', 'tsx/cjs', '-e', script, file, content, data], { cwd: REPOSITORY });
}

test.runIf(process.platform === 'linux')('a save changes nothing but the content: it is still the same file', () => {
  const { file, folder, data, read, copies } = setUp();
  fs.chmodSync(file, 0o4750);
  const facts = () => execFileSync('stat', ['-c', '%i %a %u %g %h', file], { encoding: 'utf8' });
  const before = facts();
  for (const content of ['a longer content than before', 'short', '']) {
    writeSafely(file, Buffer.from(content), data);
    expect([read(), facts(), fs.readdirSync(folder), copies()]).toEqual([content, before, ['a'], []]);
  }
});

test.for(['A NEW AND LONGER CONTENT', 'SHORT ONE'])(
  'wherever the disk refuses %j, the old content stays',
  (content) => {
    const { file, folder, data, read, copies } = setUp();
    fs.linkSync(file, join(folder, 'b'));
    for (let refused = 0; refused < content.length / 3; refused++) {
      for (const write of [writeSafely, writeAtomically]) {
        ration((call) => call === refused);
        expect(() => write(file, Buffer.from(content), data)).toThrow('ENOSPC');
        vi.restoreAllMocks();
        expect([read(), copies()]).toEqual([OLD, []]);
      }
    }
  },
);

test('if even the old content cannot be put back, the error says so, and the next launch does it', () => {
  const { file, data, read, restore } = setUp();
  ration((call) => call > 0);
  expect(() => writeSafely(file, Buffer.from('SHORT ONE'), data)).toThrow(join(data, 'saving'));
  vi.restoreAllMocks();
  expect([restore().length, read()]).toEqual([1, OLD]);
});

test('a save that a kill cuts short is undone at the next launch', () => {
  const { file, data, read, restore, copies } = setUp();
  killMidway(file, data, 'A NEW AND LONGER CONTENT');
  expect(read()).toBe('A NEWld contentR CONTENT');
  expect([restore(), read(), copies()]).toEqual([[expect.stringContaining('was interrupted')], OLD, []]);
});

test('a file that was changed after the kill is left alone, and its old content is kept', () => {
  const { file, data, read, restore, copies } = setUp();
  killMidway(file, data, 'A NEW AND LONGER CONTENT');
  fs.writeFileSync(file, 'mended by the user');
  const reports = restore();
  const kept = join(data, 'saving', copies()[0]);
  expect([reports, read()]).toEqual([[expect.stringContaining(kept)], 'mended by the user']);
  expect([fs.readFileSync(kept, 'utf8'), restore()]).toEqual([OLD, []]);
});

test('a file can be saved while the data folder cannot be written', () => {
  const { file, folder, read } = setUp();
  writeSafely(file, Buffer.from('new'), join(writeFiles(tempFolder(), { plain: '' }), 'plain'));
  expect([read(), fs.readdirSync(folder)]).toEqual(['new', ['a']]);
});

test('a new file is made without making a folder that is there, which fails for a drive on Windows', () => {
  const { folder, data } = setUp();
  const mkdir = vi.spyOn(fs, 'mkdirSync');
  writeSafely(join(folder, 'new'), Buffer.from('new'), data);
  expect([fs.readFileSync(join(folder, 'new'), 'utf8'), mkdir.mock.calls]).toEqual(['new', []]);
});
