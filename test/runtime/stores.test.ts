import fs, { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CONSOLE_LIMIT } from '../../src/kernel/stores/consoles';
import { LOG_FILE_BYTES } from '../../src/kernel/stores/log-file';
import { tempFolder, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { merge, talkative } from '../support/specs';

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
  vi.spyOn(fs, 'fsyncSync').mockImplementationOnce(() => fs.writeFileSync('/dev/full', '.'));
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
