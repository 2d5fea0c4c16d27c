import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs, { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CONSOLE_LIMIT } from '../../src/kernel/stores/consoles';
import { LOG_FILE_BYTES } from '../../src/kernel/stores/log-file';
import { openSettings, setEntry } from '../../src/kernel/stores/settings';
import { rebase, Store } from '../../src/kernel/stores/store';
import { isWorkspace } from '../../src/protocol/layout';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { merge, talkative } from '../support/specs';

function fillDisk() {
  throw Object.assign(new Error('ENOSPC: no space left on device, fsync'), { code: 'ENOSPC' });
}

const a = merge(talkative('a'), {
  pluginXml: `<extension point="penumbra.workbench.preferences">
    <preference id="a.size" label="Size" type="number" default="3" min="1" max="9"/></extension>`,
});

test('preferences and disabled bundles survive a restart, each stored with its format version', async () => {
  const [folder, data] = [tempFolder(), tempFolder()];
  const first = await runBundles({ a, b: talkative('b') }, { folder, data });
  await first.preferences.set('a.size', 5);
  await expect(first.preferences.set('a.size', 10)).rejects.toThrow('Size must be at most 9');
  expect(() => first.preferences.get('a.sise')).toThrow('Did you mean "a.size"?');
  await first.platform.setEnabled(join(folder, 'b'), false);
  await first.stop();
  const stored = ['preferences.json', 'bundles.json'].map((name) => JSON.parse(readFileSync(join(data, name), 'utf8')));
  expect(stored).toEqual([
    { version: 1, value: { 'a.size': 5 } },
    { version: 1, value: { b: 'disabled' } },
  ]);
  const second = await runBundles({}, { folder, data });
  expect([second.preferences.get('a.size'), second.output]).toEqual([5, ['start a']]);
});

test.for(['{"version":1,"val', '', '[]', '{"version":1,"value":{"a.size":{}}}'])(
  'the damaged file %j is set aside whole, and reported',
  async (damaged) => {
    const data = writeFiles(tempFolder(), { 'preferences.json': damaged });
    const { preferences, errors } = await runBundles({ a }, { data });
    await preferences.set('a.size', 4);
    const kept = readdirSync(data).find((name) => name.startsWith('preferences.json.damaged-'))!;
    expect(readFileSync(join(data, kept), 'utf8')).toBe(damaged);
    expect(await errors()).toEqual([expect.stringContaining(kept)]);
  },
);

test.for([
  ['"a.size": 5, // the usual', { 'a.size': 5 }, undefined],
  ['"a.size": 5 "a.on": true,', { 'a.size': 5, 'a.on': true }, 'is not JSON'],
  ['"a.size": null,', {}, '"a.size" cannot be null'],
  ['"a.size": [1, 2],', {}, '"a.size" cannot be [1, 2]'],
  ['"a.size": 2,5,', {}, '"a.size" cannot be read'],
  ['"a.size": 1O,', {}, '"a.size" cannot be read'],
  ['"a.on": True,', {}, '"a.on" cannot be read'],
  ['"a.path": "C:\\Users",', {}, '"a.path" cannot be read'],
  ['"a.name": "say "hi"",', {}, '"a.name" cannot be read'],
  ['"a.name": "open,', {}, '"a.name" cannot be read'],
  ['a.size: 5,', {}, '"a.size: 5," is not JSON'],
  ['"first": 1,', {}, '"first" is given again'],
] as const)('the hand-written line %s costs no other value', ([line, read, slip]) => {
  const text = `{ "version": 1, "value": {\r\n"first": 1,\r\n${line}\r\n"last": 2,\r\n} }`;
  const data = writeFiles(tempFolder(), { 'preferences.json': text });
  const reports: string[] = [];
  const { preferences } = openSettings(data, (message) => reports.push(message));
  expect(preferences.value).toEqual({ first: 1, last: 2, ...read });
  expect(reports.map((one) => one.includes('line 3: ') && one.includes(slip!))).toEqual(slip ? [true] : []);
  setEntry(preferences, 'new', 3);
  const copies = readdirSync(data).filter((name) => name !== 'preferences.json');
  expect(copies.map((name) => readFileSync(join(data, name), 'utf8'))).toEqual(slip ? [text] : []);
  expect(openSettings(data, expect.fail).preferences.value).toEqual({ first: 1, last: 2, new: 3, ...read });
});

test.for([
  ['"a.size": "5"', 5, undefined],
  ['"a.size": 99', 3, '"a.size" is 99, but must be at most 9.'],
  ['"a.size": "five"', 3, '"a.size" is "five", but must be a number.'],
  ['"a.sise": 5', 3, '"a.sise". Did you mean "a.size"?'],
  ['"b.size": 5', 3, undefined],
] as const)('the stored entry %s applies, waits for its bundle, or is a problem', async ([entry, size, message]) => {
  const data = writeFiles(tempFolder(), { 'preferences.json': `{ "version": 1, "value": {\n  ${entry}\n} }` });
  const { preferences, problems } = await runBundles({ a }, { data });
  expect(preferences.get('a.size')).toBe(size);
  const place = { code: 'invalid-preference', file: join(data, 'preferences.json'), line: 2, column: 3 };
  expect(await problems.read()).toMatchObject(message ? [{ ...place, message: expect.stringContaining(message) }] : []);
  await preferences.set('a.size', 4);
  expect(await problems.read()).toEqual([]);
});

test('a table without its envelope is read, and one damaged layout costs no other', () => {
  const good = { maximised: false, names: {}, met: [] };
  const data = writeFiles(tempFolder(), {
    'bundles.json': '{ "b": "disabled" }',
    'layout.json': JSON.stringify({ version: 1, value: { layouts: { good, bad: { met: 1 } }, introduced: true } }),
  });
  expect(openSettings(data, expect.fail).standings.value).toEqual({ b: 'disabled' });
  const report = vi.fn();
  const format = { version: 1, initial: { layouts: {}, introduced: false }, isValid: isWorkspace };
  expect(new Store(join(data, 'layout.json'), format, report).value).toEqual({ layouts: { good }, introduced: true });
  expect(report.mock.calls).toEqual([[expect.stringContaining('"bad" cannot be')]]);
});

test("processes that write at once keep each other's keys, even past the lock of one that was killed", async () => {
  const data = writeFiles(tempFolder(), { 'preferences.json.lock': `${spawnSync(process.execPath, ['-v']).pid}` });
  const script = `const { openSettings, setEntry } = require('./src/kernel/stores/settings.ts');
    const { preferences } = openSettings(process.argv[1], (message) => { throw new Error(message); });
    process.once('message', (name) => {
      for (let n = 0; n < 60; n++) setEntry(preferences, name + n, n);
      process.exit();
    }).send('ready');`;
  const writers = [1, 2].map(() =>
    spawn(process.execPath, ['-r', 'tsx/cjs', '-e', script, data], { stdio: ['ignore', 1, 2, 'ipc'], cwd: REPOSITORY }),
  );
  await Promise.all(writers.map((writer) => once(writer, 'message')));
  writers.forEach((writer, index) => writer.send(`${index}.`));
  await Promise.all(writers.map((writer) => once(writer, 'exit')));
  expect(Object.keys(openSettings(data, expect.fail).preferences.value)).toHaveLength(120);
  expect(readdirSync(data)).toEqual(['preferences.json']);
});

test("a write that the disk refused is made up for, without undoing another process's", () => {
  const data = tempFolder();
  const [one, other] = [1, 2].map(() => openSettings(data, () => {}).preferences);
  vi.spyOn(fs, 'fsyncSync').mockImplementationOnce(fillDisk);
  setEntry(one!, 'refused', 1);
  setEntry(other!, 'other', 2);
  setEntry(one!, 'later', 3);
  expect(openSettings(data, expect.fail).preferences.value).toEqual({ refused: 1, other: 2, later: 3 });
});

test('a file from a newer release is left as it is', async () => {
  const newer = '{"version":2,"value":"?"}';
  const data = writeFiles(tempFolder(), { 'preferences.json': newer });
  const { preferences, errors } = await runBundles({ a }, { data });
  await preferences.set('a.size', 4);
  expect([preferences.get('a.size'), readFileSync(join(data, 'preferences.json'), 'utf8')]).toEqual([4, newer]);
  expect((await errors())[0]).toContain('from a newer release');
});

test('a full disk gives a message, keeps the old file, and the choice holds until the end', async () => {
  const old = '{"version":1,"value":{"a.size":2}}';
  const data = writeFiles(tempFolder(), { 'preferences.json': old });
  const { preferences, errors } = await runBundles({ a }, { data });
  vi.spyOn(fs, 'fsyncSync').mockImplementationOnce(fillDisk);
  await preferences.set('a.size', 4);
  expect([preferences.get('a.size'), readFileSync(join(data, 'preferences.json'), 'utf8')]).toEqual([4, old]);
  expect(await errors()).toEqual([expect.stringMatching(/cannot be saved.*no space left/)]);
});

test('bundles run even when nothing can be written to the data folder', async () => {
  const data = join(writeFiles(tempFolder(), { file: '' }), 'file', 'data');
  const { output, errors } = await runBundles({ a }, { data });
  expect(output).toEqual(['start a']);
  expect(await errors()).toContainEqual(expect.stringContaining('The log cannot be written'));
});

test('the log file is capped, with one predecessor', async () => {
  const data = tempFolder();
  const { log } = await runBundles({}, { data });
  for (let n = 0; n < 400; n++) log.info(`${n} `.padEnd(9000, '.'));
  expect(readdirSync(data).toSorted()).toEqual(['penumbra.log', 'penumbra.log.1']);
  for (const name of readdirSync(data)) expect(statSync(join(data, name)).size).toBeLessThanOrEqual(LOG_FILE_BYTES);
  expect(readFileSync(join(data, 'penumbra.log'), 'utf8')).toContain('399 ...');
});

test('a flood of one message is counted, not listed', async () => {
  const { log, errors } = await runBundles();
  for (let n = 0; n < 5000; n++) log.error('again');
  await expect.poll(async () => (await errors()).at(-1)).toBe('penumbra.runtime: again (4990 more times)');
  expect(await errors()).toHaveLength(11);
});

test('the consoles keep the newest lines within both limits, and count the rest', async () => {
  const { consoles } = await runBundles();
  for (let n = 1; n <= CONSOLE_LIMIT.lines + 5; n++) consoles.get('A').println(`${n}`);
  expect(await consoles.read(0)).toMatchObject({ first: 6, more: true, dropped: { lines: 5, characters: 5 } });
  consoles.get('B').error('x'.repeat(CONSOLE_LIMIT.characters + 7));
  const { lines } = await consoles.read(0);
  expect(lines.map((line) => [line.console, line.stream, line.text.length])).toEqual([
    ['B', 'err', CONSOLE_LIMIT.characters],
  ]);
  await consoles.clear('B');
  consoles.get('A').println('one\r\ntwo');
  expect((await consoles.read(0)).lines.map(({ text }) => text)).toEqual(['one', 'two']);
});

test('comments that were written by hand outlive changes, additions and removals', () => {
  const text = '// Mine\n{ "version": 1, "value": {\n  // Why\n  "a": 1, // usual\n  "b": 2, /* gone */\n  "c": 3\n} }';
  const data = writeFiles(tempFolder(), { 'preferences.json': text });
  const open = () => openSettings(data, (message) => expect.unreachable(message)).preferences;
  const store = open();
  setEntry(store, 'a', 5);
  setEntry(store, 'd', 4);
  store.update(({ b: _b, ...rest }) => rest);
  expect(open().value).toEqual({ a: 5, c: 3, d: 4 });
  for (const comment of ['// Mine', '// Why', '// usual', '/* gone */']) {
    expect(readFileSync(store.file, 'utf8')).toContain(comment);
  }
});

test('a value that the window holds whole takes only its own changes to the file', () => {
  const base = { theme: 'a', gone: 1, layouts: { one: { size: 1 }, two: { size: 1 } } };
  const mine = { theme: 'a', layouts: { one: { size: 2 }, two: { size: 1 } } };
  const byHand = { theme: 'b', gone: 1, added: 1, layouts: { one: { size: 1, front: 'x' }, two: { size: 3 } } };
  expect(rebase<object>(mine, base, byHand)).toEqual({
    theme: 'b',
    added: 1,
    layouts: { one: { size: 2 }, two: { size: 3 } },
  });
});
