import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { copyBundle, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { startCli } from '../support/cli';
import { ABORTED, fragile, isRunning, KILLED, SMALL_HEAP } from '../support/isolated';
import { runBundles } from '../support/platform';
import {
  action,
  activator,
  LAZY,
  merge,
  OWN_PROCESS,
  pinging,
  point,
  recorder,
  requiring,
  source,
  talkative,
} from '../support/specs';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

const pid = (id: string) => action(`${id}.pid`, `return process.pid;`);

test('a process starts when its code is first needed, and ends with the bundle, taking its children along', async () => {
  const { actions, platform, info } = await runBundles({ fragile: merge(fragile, LAZY) });
  const own = async () => (await platform.getProcesses()).filter(({ kind }) => kind === 'own');
  expect(await own()).toEqual([]);
  const pids = await actions.run<number[]>('fragile.pids');
  expect(await own()).toEqual([{ kind: 'own', bundle: 'fragile', pid: pids[0] }]);
  expect(pids.filter(isRunning)).toHaveLength(3);
  await platform.setEnabled((await info('fragile'))!.location, false);
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
});

test.each([
  ['abort', `ended (${ABORTED})`],
  ['kill', `ended (${KILLED})`],
  ['memory', 'ran out of memory'],
])('%s ends that bundle alone: its call rejects, its rule is freed, and it starts again', async (fault, cause) => {
  vi.stubEnv('NODE_OPTIONS', SMALL_HEAP.NODE_OPTIONS);
  const dependent = merge(talkative('dependent'), { headers: { 'Require-Bundle': 'fragile' } });
  const { actions, jobs, errors, output } = await runBundles({ fragile, dependent });
  const pids = await actions.run<number[]>('fragile.pids');
  await expect(actions.run(`fragile.${fault}`)).rejects.toThrow(`The process of fragile ${cause}`);
  expect(await jobs.runWithRule('db', () => 'free')).toBe('free');
  expect(await errors()).toEqual([`fragile: Its process ${cause}, and is started again in 0.25 s`]);
  expect(await actions.run('fragile.pid')).not.toBe(pids[0]);
  expect(output).toEqual(['fragile starts', 'start dependent', 'fragile starts']);
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
});

test('an endless loop is ended after ten seconds, and holds up no other bundle meanwhile', async () => {
  const { actions, platform, info, errors, output } = await runBundles({ fragile, other: talkative('other') });
  // Unless the process is at rest, a real timer is watching it already.
  await new Promise((resolve) => setTimeout(resolve, 800));
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const call = actions.run('fragile.loop').catch((error) => error.message);
  await expect.poll(() => output).toContain('loops');
  const reloaded = platform.reload((await info('other'))!.location);
  await expect.poll(() => output.filter((line) => line === 'start other')).toHaveLength(2);
  await reloaded;
  await expect.poll(() => (vi.advanceTimersByTime(2000), errors())).toHaveLength(1);
  expect(await call).toBe('The process of fragile was ended, because it did not answer for 10 s');
  expect(await errors()).toEqual([expect.stringMatching(/^fragile: Its process was ended, .* started again/)]);
});

test('without a window to ask in, cancelling a job that never yields ends its process', async () => {
  const { actions, jobs, output } = await runBundles({ fragile });
  const call = actions.run('fragile.job').catch((error) => error.message);
  await expect.poll(() => output).toContain('holds the rule');
  const waiting = jobs.runWithRule('db', () => 'free');
  await jobs.cancel((await jobs.read()).find(({ bundle }) => bundle === 'fragile')!.id);
  expect(await call).toContain('a cancelled job did not yield');
  expect(await waiting).toBe('free');
});

test('the pauses grow, after the last the bundle has failed, and a corrected version runs', async () => {
  const crashing = merge(OWN_PROCESS, activator(`start() { process.kill(process.pid, 'SIGKILL'); }`));
  const { errors, info, codes, folder, refresh, output } = await runBundles({ crashing });
  expect((await errors()).flatMap((error) => /again in (.*) s/.exec(error)?.[1] ?? []).join()).toBe('0.25,0.5,1,2');
  expect(await info('crashing')).toMatchObject({ state: 'failed', reason: expect.stringContaining('4 restarts') });
  expect(await codes()).toEqual(['process-failed']);
  writeBundle(folder, 'crashing', merge(OWN_PROCESS, talkative('mended')));
  await refresh();
  expect(output).toEqual(['start mended']);
  expect(await codes()).toEqual([]);
});

test('two own processes call and hear each other, and a listener is made again after a crash', async () => {
  const sender = merge(
    OWN_PROCESS,
    point('events'),
    activator(`start() { globalThis.events = new Broadcaster('sender.events'); events.open('here'); }`),
    action('sender.ask', `return [await events.collect('ping', variables.n), await actions.run('fragile.pid')];`),
  );
  const { actions, output } = await runBundles({ sender, fragile: merge(fragile, recorder('sender.events', 'ear')) });
  const [answers, first] = await actions.run<any>('sender.ask', { n: 1 });
  expect(answers).toEqual([{ bundle: 'fragile', status: 'ok', value: 'ear:1' }]);
  process.kill(first, 'SIGKILL');
  await expect.poll(() => output.filter((line) => line === 'ear initialize here')).toHaveLength(2);
  expect((await actions.run<any>('sender.ask', { n: 2 }))[0][0].value).toBe('ear:2');
});

test('the user’s choice overrules the manifest either way, and is stored', async () => {
  const [folder, data] = [tempFolder(), tempFolder()];
  const first = await runBundles({ a: pid('a'), b: merge(OWN_PROCESS, pid('b')) }, { folder, data });
  await first.actions.run('penumbra.runtime.isolate', { id: 'a' });
  await first.actions.run('penumbra.runtime.share', { id: 'b' });
  await expect(first.actions.run('penumbra.runtime.isolate', { id: 'penumbra.actions' })).rejects.toThrow('platform');
  await first.stop();
  const stored = JSON.parse(readFileSync(join(data, 'processes.json'), 'utf8'));
  expect(stored).toEqual({ version: 1, value: { a: 'own', b: 'main' } });
  const { actions } = await runBundles({}, { folder, data });
  expect(await actions.run('a.pid')).not.toBe(process.pid);
  expect(await actions.run('b.pid')).toBe(process.pid);
});

test('a misspelt Penumbra-Process is named, and Own counts as own', async () => {
  const { problems, info } = await runBundles({
    a: { headers: { 'Penumbra-Process': 'separate' } },
    b: { headers: { 'Penumbra-Process': 'Own' } },
  });
  expect(await problems.read()).toMatchObject([{ bundle: 'a', code: 'unknown-header', line: 5 }]);
  expect([(await info('a'))?.ownProcess, (await info('b'))?.ownProcess]).toEqual([false, true]);
});

test('connect() keeps one instance, suggests a mistyped method, and follows a restart', async () => {
  const counter = merge(fragile, {
    files: { 'main/Counter.ts': source(`export class Counter { count = 0; create() { return ++this.count; } }`) },
  });
  const { bundle, actions } = await runBundles({ fragile: counter });
  const remote = bundle.connect<any>('fragile/Counter');
  expect(await Promise.all([remote.create(), remote.create()])).toEqual([1, 2]);
  await expect(remote.craete()).rejects.toThrow('Did you mean "create"?');
  await actions.run('fragile.kill').catch(() => {});
  expect(await remote.create()).toBe(1);
});

test('no process outlives a killed application, even in an endless loop', async () => {
  const folder = tempFolder();
  const starter = activator(
    `async start() { console.log('pids ' + await actions.run('fragile.pids')); actions.run('fragile.loop'); }`,
  );
  writeBundle(folder, 'fragile', fragile);
  writeBundle(folder, 'starter', starter);
  const run = startCli(['run', '--headless', '--plugins', folder]);
  await run.waitFor(/^loops$/m);
  const pids = /pids (.*)/.exec(run.stdout)![1]!.split(',').map(Number);
  expect(pids.filter(isRunning)).toHaveLength(3);
  await run.stop('SIGKILL');
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
});

test('saving a bundle whose process loops puts the new version in its place', async () => {
  const { actions, folder, refresh, output } = await runBundles({ fragile });
  const call = actions.run('fragile.loop').catch((error) => error.message);
  await expect.poll(() => output).toContain('loops');
  writeFiles(join(folder, 'fragile'), talkative('mended').files!);
  await refresh();
  expect(await call).toContain('did not answer when it was to stop');
  expect(output.at(-1)).toBe('start mended');
});

test('the example counts primes', async () => {
  const folder = tempFolder();
  copyBundle('examples/example.primes', folder);
  const { actions } = await runBundles({}, { folder });
  expect(await actions.run('example.primes.count', { below: '1000' })).toBe(168);
});

test('quitting delivers to listeners whose processes have not begun, or whose neighbours end first', async () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const listeners = names.map((name, index) => {
    const starter = index % 2 ? merge(LAZY, talkative(name)) : {};
    return [name, merge(recorder('core.p', name), requiring('core'), starter, OWN_PROCESS)];
  });
  const core = merge(point('p'), pinging('core.p'), OWN_PROCESS);
  const { output, stop } = await runBundles({ core, ...Object.fromEntries(listeners) });
  await stop();
  expect(output.filter((line) => line.endsWith('ping 1')).toSorted()).toEqual(names.map((name) => `${name} ping 1`));
});

test('quitting waits for a listener whose process is slow to start', async () => {
  const slow = `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3500);`;
  vi.stubEnv(
    'NODE_OPTIONS',
    `--require ${JSON.stringify(join(writeFiles(tempFolder(), { 'slow.cjs': slow }), 'slow.cjs'))}`,
  );
  const send = `const events = new Broadcaster('core.p', { timeoutMs: 1000 }); events.open(); events.send('ping', 1);`;
  const { output, stop } = await runBundles({
    core: merge(point('p'), activator(`start() { ${send} }`)),
    ear: merge(recorder('core.p', 'ear'), OWN_PROCESS),
  });
  await stop();
  expect(output.slice(-2)).toEqual(['ear ping 1', 'ear terminate']);
});
