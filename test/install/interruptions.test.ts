import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readLedger } from '../../src/kernel/install/ledger';
import { copyFolder, tempFolder, writeBundle } from '../support/bundles';
import { BIN, runCli } from '../support/cli';
import { start } from '../support/processes';
import { installedIn, version, zipped } from './support';

const [OLD, NEW] = ['a 1.0.0, b 1.0.0', 'a 2.0.0, b 2.0.0'];

function oldFolder() {
  const folder = tempFolder();
  for (const id of ['a', 'b']) writeBundle(folder, id);
  return folder;
}

const update = () => ['install', version('a', '2.0.0'), zipped(version('b', '2.0.0'))];

function copyOf(folder: string) {
  const copy = tempFolder();
  copyFolder(folder, copy);
  return copy;
}

function interrupted(args: string[], folder: string, step: number | string, by = 'kill') {
  const preload = `--require ${JSON.stringify(join(__dirname, 'interrupt.cjs'))}`;
  const env = { NODE_OPTIONS: preload, INTERRUPT_IN: folder, INTERRUPT_AT: String(step), INTERRUPT_BY: by };
  return runCli([...args, '--plugins', folder], { env });
}

/** Runs the command on a copy of `original` once for each of its steps, and interrupts it there. */
async function* eachStep(args: string[], original: string, by?: string) {
  for (let step = 1; ; step++) {
    const folder = copyOf(original);
    const outcome = await interrupted(args, folder, step, by);
    if (!outcome.stderr.includes('interrupted at')) return;
    yield { ...outcome, folder };
  }
}

const stateOf = (folder: string) => `${installedIn(folder)} after ${readLedger(folder).entries.length}`;

test('a kill at any step of an update leaves all old or all new versions, with a history to match', async () => {
  const states = new Set();
  let wasCaughtMidway = false;
  for await (const { folder } of eachStep(update(), oldFolder())) {
    wasCaughtMidway ||= readdirSync(folder).join() === '.installs,a';
    states.add(stateOf(folder));
  }
  expect([...states]).toEqual([`${OLD} after 0`, `${NEW} after 1`]);
  expect(wasCaughtMidway).toBe(true);
}, 120_000);

test('a kill at any step of a revert leaves all old or all new versions', async () => {
  const original = oldFolder();
  await runCli([...update(), '--plugins', original]);
  const states = new Set();
  for await (const { folder } of eachStep(['revert'], original)) states.add(stateOf(folder));
  expect([...states]).toEqual([`${NEW} after 1`, `${OLD} after 2`]);
}, 120_000);

test('the recovery from a kill can be killed too, and the next update clears away what was staged', async () => {
  const folder = oldFolder();
  await interrupted(update(), folder, join('.installs', 'ledger.json'));
  expect(readdirSync(folder)).toEqual(['.installs', 'a', 'b.zip']);
  const states = new Set();
  for await (const again of eachStep(['revert', '--list'], folder)) states.add(stateOf(again.folder));
  expect([...states]).toEqual([`${OLD} after 0`]);
  expect(await runCli([...update(), '--plugins', folder])).toMatchObject({ code: 0 });
  expect(readdirSync(join(folder, '.installs'))).toEqual(['.gitignore', 'kept', 'ledger.json']);
}, 120_000);

test('a full disk at any step is named, and leaves the old versions without any recovery', async () => {
  let refusals = 0;
  for await (const { folder, code, stderr } of eachStep(update(), oldFolder(), 'full')) {
    // Without room for its lock, a transaction goes ahead.
    if (code === 0 && stateOf(folder) === `${NEW} after 1`) continue;
    refusals++;
    expect([code, stderr]).toEqual([1, expect.stringContaining('Nothing was changed, because the disk is full.')]);
    expect(readdirSync(folder)).toEqual(['.installs', 'a', 'b']);
    expect(stateOf(folder)).toBe(`${OLD} after 0`);
  }
  expect(refusals).toBeGreaterThan(8);
}, 120_000);

test.skipIf(process.platform === 'win32')('a copy that the system cuts short leaves nothing behind', async () => {
  const folder = oldFolder();
  const large = version('b', '2.0.0', { files: { 'data.bin': randomBytes(500_000) } });
  const command = [process.execPath, BIN, 'install', version('a', '2.0.0'), large, '--plugins', folder];
  const limited = ['-c', 'ulimit -f 100; exec "$@"', 'sh', ...command, '--data', tempFolder()];
  expect(await start('sh', limited).ended).toMatchObject({ code: 1, stderr: expect.stringContaining('disk is full') });
  expect(installedIn(folder)).toBe(OLD);
  expect(readdirSync(join(folder, '.installs'))).toEqual(['.gitignore', 'kept']);
});

test('commands that run at the same time all have their turn', async () => {
  const folder = oldFolder();
  const runs = ['a', 'b', 'c', 'd'].map((id) => runCli(['install', version(id, '2.0.0'), '--plugins', folder]));
  expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  expect(stateOf(folder)).toBe(`${NEW}, c 2.0.0, d 2.0.0 after 4`);
});
