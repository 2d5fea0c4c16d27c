import { existsSync, mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder, writeFiles } from '../support/bundles';
import { keepInMainProcess, runBundles } from '../support/platform';
import { action, activator, LAZY, merge, requiring, talkative } from '../support/specs';

const exporter = {
  headers: { 'Export-Package': 'lib.state' },
  files: { 'main/state.ts': 'export const state = { n: 0 };', 'main/secret.ts': 'export const secret = 1;' },
};
const bump = (id: string) => action(id, 'return ++state.n;', 'main', `import { state } from 'lib.state';`);

test('activators start dependencies first and stop dependents first, whatever their names', async () => {
  const slow = activator(
    `async start() { await new Promise((r) => setTimeout(r, 30)); console.log('start z'); } stop() { console.log('stop z'); }`,
  );
  const { output, stop } = await runBundles({ a: merge(talkative('a'), requiring('m')), m: requiring('z'), z: slow });
  await stop();
  expect(output).toEqual(['start z', 'start a', 'stop a', 'stop z']);
});

test('no code is compiled for a bundle that nobody uses, and a lazy one starts when it is imported', async () => {
  const data = tempFolder();
  const { actions, output, stateOf } = await runBundles(
    { lib: merge(exporter, talkative('lib'), LAZY), a: merge(requiring('lib'), bump('a.bump')) },
    { data },
  );
  expect(existsSync(join(data, 'cache'))).toBe(false);
  expect(await stateOf('lib')).toBe('resolved');
  await actions.run('a.bump');
  expect(output).toEqual(['start lib']);
  expect(await stateOf('lib')).toBe('active');
});

test('all importers and the exporter share one instance of a module', async () => {
  // Each process has an instance.
  keepInMainProcess();
  const { actions } = await runBundles({
    lib: merge(exporter, action('lib.bump', 'return ++state.n;', 'main', `import { state } from './state';`)),
    a: merge(requiring('lib'), bump('a.bump')),
    b: merge(
      { headers: { 'Import-Package': 'lib.state' } },
      action('b.bump', `return ++(await import('lib.state')).state.n;`),
    ),
  });
  expect([await actions.run('a.bump'), await actions.run('b.bump'), await actions.run('lib.bump')]).toEqual([1, 2, 3]);
});

test('an import that is not wired, or that leaves the bundle, is a problem at its line', async () => {
  const { actions, problems, folder } = await runBundles({
    lib: exporter,
    a: bump('a.bump'),
    b: merge(
      requiring('lib'),
      action('b.peek', 'return secret;', 'main', `\nimport { secret } from '../../lib/main/secret';`),
    ),
  });
  await expect(actions.run('a.bump')).rejects.toThrow('lib.state');
  await expect(actions.run('b.peek')).rejects.toThrow('is outside the bundle');
  expect(await problems.read()).toMatchObject([
    { bundle: 'a', line: 1, remedy: expect.stringMatching(/Require-Bundle|Import-Package/) },
    { bundle: 'b', line: 2, file: join(folder, 'b/main/Action_b_peek.ts'), code: 'compile-error' },
  ]);
  expect(await problems.readSourceLine((await problems.read())[1])).toContain('../../lib/main/secret');
});

test.for([
  ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['a BOM and CRLF', (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
] as const)('source saved with %s runs like a clean file', async ([, save]) => {
  const files = { 'main/Activator.ts': save(`export class Activator {\n start() { console.log('café'); }\n}\n`) };
  const { output } = await runBundles({ a: merge(activator(''), { files }) });
  expect(output).toEqual(['café']);
});

test('a bundle reads its own files and has a data folder, but reaches nothing outside', async () => {
  const files = { 'data/hello.txt': '\uFEFFhello' };
  const { actions, folder } = await runBundles({
    a: merge(
      { files },
      action('a.read', 'return bundle.readText(variables.path);'),
      action('a.path', `return bundle.getPath('data/hello.txt');`),
      action('a.data', 'return bundle.getDataFolder();'),
    ),
  });
  writeFiles(folder, { 'README.txt': 'outside' });
  expect(await actions.run('a.read', { path: 'data/hello.txt' })).toBe('hello');
  await expect(actions.run('a.read', { path: 'data/../../README.txt' })).rejects.toThrow('lies outside the bundle');
  await expect(actions.run('a.read', { path: 'none.txt' })).rejects.toThrow('has no file none.txt');
  expect(await actions.run('a.path')).toBe(join(folder, 'a/data/hello.txt'));
  expect(readdirSync(await actions.run('a.data'))).toEqual([]);
});

test('a start() that fails after looking for a missing class in vain is still reported', async () => {
  const probing = activator(
    `async start() { throw new Error(await bundle.loadClass('Nope').catch(({ code }) => code)); }`,
  );
  const { errors, codes } = await runBundles({ a: probing });
  expect([await errors(), await codes()]).toEqual([['a: It could not start: class-not-found'], ['start-failed']]);
});

test('a damaged cache is rebuilt, and a file edited between two runs is compiled again', async () => {
  const [folder, data] = [tempFolder(), tempFolder()];
  await (await runBundles({ a: talkative('one') }, { folder, data })).stop();
  const cache = join(data, 'cache', 'code');
  expect(readdirSync(cache)).toHaveLength(1);
  for (const name of readdirSync(cache)) writeFileSync(join(cache, name), 'rubbish\n{"script":"throw 1","inputs":[]}');
  const second = await runBundles({}, { folder, data });
  expect(second.output).toEqual(['start one']);
  await second.stop();
  expect((await runBundles({ a: talkative('two') }, { folder, data })).output).toEqual(['start two']);
});

test('what was cached over a month ago is deleted on quitting, and the rest is kept', async () => {
  const data = tempFolder();
  const platform = await runBundles({ a: talkative('one') }, { data });
  const daysAgo = (days) => new Date(Date.now() - days * 86_400_000);
  for (const days of [29, 31]) {
    const unpacked = join(data, 'cache', 'archives', `${days} days`);
    mkdirSync(join(unpacked, 'main'), { recursive: true });
    utimesSync(unpacked, daysAgo(days), daysAgo(days));
  }
  const stale = join(data, 'cache', 'code', 'stale');
  writeFileSync(stale, '');
  utimesSync(stale, daysAgo(31), daysAgo(31));
  await platform.stop();
  expect(readdirSync(join(data, 'cache', 'archives'))).toEqual(['29 days']);
  expect(readdirSync(join(data, 'cache', 'code'))).toEqual([expect.not.stringMatching('stale')]);
});

test('a stopped bundle leaves no timer, job, listener or resource behind, with no clean-up code', async () => {
  const leaky = activator(
    `start() {
      setInterval(() => console.log('interval'), 5);
      timers.setInterval(() => console.log('module'), 5);
      (async () => { for (;;) { await sleep(5); console.log('loop'); } })();
      const job = new Job('Again', () => { job.schedule(5); console.log('job'); });
      job.schedule();
      process.on('penumbra-test', () => {});
      registry.onChange(() => {});
      problems.set('g', [{ severity: 'info', code: 'mine', message: 'm', file: 'f' }]);
      bundle.own({ dispose: () => console.log('disposed') });
    }`,
    `import timers from 'node:timers'; import { setTimeout as sleep } from 'node:timers/promises';`,
  );
  const { platform, jobs, output, folder, codes } = await runBundles({ a: leaky });
  await expect.poll(() => new Set(output)).toEqual(new Set(['interval', 'module', 'loop', 'job']));
  const owned = await platform.getOwned(join(folder, 'a'));
  expect(new Set(owned.map(({ kind }) => kind))).toEqual(new Set(['module', 'timer', 'job', 'listener', 'resource']));
  expect(await codes()).toEqual(['mine']);

  await platform.setEnabled(join(folder, 'a'), false);
  const before = [...output];
  await new Promise((resolve) => setTimeout(resolve, 60));
  expect(output).toEqual(before);
  expect(output).toContain('disposed');
  expect([await jobs.read(), await codes(), process.listeners('penumbra-test' as never)]).toEqual([[], [], []]);
});
