import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type BundleSpec, shippedPlugins, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli, startCli } from '../support/cli';
import { action, activator, merge, talkative } from '../support/specs';

const TIME_LINE = /^Event from Time Broadcast Job: Current time in Core is \d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/m;

/** The time application, ticking fast, beside the given bundles. */
function setUp(bundles: Record<string, BundleSpec> = {}) {
  const plugins = shippedPlugins();
  for (const [id, spec] of Object.entries(bundles)) writeBundle(plugins, id, spec);
  const data = writeFiles(tempFolder(), {
    'preferences.json': JSON.stringify({ version: 1, value: { 'example.time.core.interval': 0.2 } }),
  });
  return { plugins, data, args: ['run', '--headless', '--plugins', plugins, '--data', data] };
}

async function expectTimeToGoOn(run: ReturnType<typeof startCli>) {
  const seen = run.stdout.length;
  await expect.poll(() => run.stdout.slice(seen)).toMatch(TIME_LINE);
}

/** Windows has no signals: sending one ends the process at once. */
const withSignals = test.skipIf(process.platform === 'win32');

withSignals.for(['SIGINT', 'SIGTERM'] as const)(
  'the time is printed, bundles come and go, and %s ends it all in good order',
  async (signal) => {
    const { plugins, args } = setUp();
    const run = startCli(args, { env: { TZ: 'Asia/Kolkata' } });
    await run.waitFor(TIME_LINE);
    const printed = Date.parse(`${/is (\S+) (\S+)/.exec(run.stdout)!.slice(1).join('T')}+05:30`);
    expect(Math.abs(printed - Date.now())).toBeLessThan(120_000);
    writeBundle(plugins, 'a', talkative('100% %s a'));
    await run.waitFor('start 100% %s a\n');
    rmSync(join(plugins, 'a'), { recursive: true });
    await run.waitFor('stop 100% %s a\n');
    const { code, stdout, stderr } = await run.stop(signal);
    expect(code).toBe(0);
    expect(stdout.endsWith('No longer listening to Time Broadcast Job\n')).toBe(true);
    expect(stderr).not.toMatch(/error|warning/);
  },
);

test('an action prints its result as the last line, and a failing one exits 1', async () => {
  const { args } = setUp({
    a: merge(talkative('a'), action('a.echo', 'return variables;'), action('a.fail', '\nthrow new Error("oh no");')),
  });
  const good = await runCli([...args, '--action', 'a.echo', '--var', 'x=1=2']);
  expect([good.code, good.stdout.trimEnd().split('\n').at(-1)]).toEqual([0, '{"x":"1=2"}']);
  const bad = await runCli([...args, '--action', 'a.fail']);
  expect(bad).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/a: The action a.fail failed: oh no.*Action_a_fail\.ts:2/s),
  });
  const unknown = await runCli([...args, '--action', 'a.ecko']);
  expect(unknown).toMatchObject({ code: 1, stderr: expect.stringContaining('Did you mean "a.echo"?') });
});

test('each kind of fault is logged against its bundle, at its TypeScript line, and the time goes on', async () => {
  const faults = {
    atimport: activator('start() {}', '\n\nthrow new Error("fault");'),
    instart: activator('\n\nstart(): void { throw new Error("fault"); }'),
    intimer: activator('start() { setTimeout(() => {\n\nthrow new Error("fault"); }); }'),
    incallback: activator(
      'start() { stat(".", () => {\n\nthrow new Error("fault"); }); }',
      `import { stat } from 'node:fs';`,
    ),
    rejects: activator('start() {\n\nvoid Promise.reject(new Error("fault")); }'),
    exits: activator('start() { setImmediate(() => {\n\nprocess.exit(3); }); }'),
  };
  const { args, data } = setUp({
    ...faults,
    nostack: activator(
      'start() { void readFile("/no/such/file"); void Promise.reject("bare"); }',
      `import { readFile } from 'node:fs/promises';`,
    ),
    hangs: activator('start() { setInterval(() => console.log("alive"), 50); return new Promise(() => {}); }'),
    broken: { pluginXml: '<plugin>\n<oops</plugin>' },
  });
  const run = startCli(args);
  await run.waitFor(TIME_LINE);
  await run.waitFor('error hangs: It could not start: start() did not finish within 10 s');
  await expectTimeToGoOn(run);
  const seen = run.stdout.length;
  await expectTimeToGoOn(run);
  expect(run.stdout.slice(seen)).not.toContain('alive');
  expect(run.stderr).toMatch(/broken[/\\]plugin\.xml:2:\d+ error/);
  expect((await run.stop()).code).toBe(0);

  const log = readFileSync(join(data, 'penumbra.log'), 'utf8');
  for (const id of Object.keys(faults)) {
    expect(log).toMatch(new RegExp(`error ${id}: .*\\n(  .*\\n)*?  .*${id}/main/Activator\\.ts:3:`));
  }
  expect(log).toMatch(/error nostack: Unhandled rejection: ENOENT/);
  expect(log).toMatch(/error nostack: Unhandled rejection: bare/);
});

withSignals.for([
  ['an endless loop', `console.log('now'); await null; for (;;);`],
  ['a hard crash', `console.log('now'); process.kill(process.pid, 'SIGSEGV'); for (;;);`],
])('after %s, the next launch leaves the bundle disabled, says why, and can enable it', async ([name, fault]) => {
  const isLoop = name.endsWith('loop');
  const bad = activator(
    `start() { setTimeout(async () => { if (process.env.FAULT) { ${fault} } }, 100); console.log('bad runs'); }`,
  );
  const { args } = setUp({ bad });
  const first = startCli(args, { env: { FAULT: '1' } });
  await first.waitFor(/^now$/m);
  if (isLoop) await first.waitFor('warning bad: It is blocking the process');
  expect((await (isLoop ? first.stop('SIGINT') : first.ended)).signal).toBe(isLoop ? 'SIGINT' : 'SIGSEGV');

  const second = startCli(args);
  await second.waitFor(TIME_LINE);
  const { stdout, stderr } = await second.stop();
  expect(stdout).not.toContain('bad runs');
  expect(stderr).toMatch(/disabled-after-crash\n {2}bad: Its code was running/);
  expect(stderr).toContain('penumbra.runtime.isolate');
  const offered = /--action \S+ --var \S+/.exec(stderr)![0].split(' ');
  expect((await runCli([...args, ...offered])).code).toBe(0);
  await startCli(args).waitFor('bad runs');
});

withSignals('a bundle that blocks the process is named, and a signal that came meanwhile is not lost', async () => {
  const folder = tempFolder();
  const block = `start() { setTimeout(async () => {
    console.log('now');
    while (!existsSync(${JSON.stringify(join(folder, 'enough'))})) await null;
    for (const end = Date.now() + 1100; Date.now() < end; ) await null;
  }, 100); } stop() { console.log('stopped'); }`;
  const run = startCli(setUp({ slow: activator(block, `import { existsSync } from 'node:fs';`) }).args);
  await run.waitFor(/^now$/m);
  const ended = run.stop();
  await run.waitFor('warning slow: It is blocking the process');
  writeFiles(folder, { enough: '' });
  const { code, stdout, stderr } = await ended;
  expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringContaining('stopped') });
  expect(stderr).toMatch(/warning slow: It blocked the main process for \d+\.\d s.*isolate --var id=slow/);
});

test('an ordinary kill blames nobody, not even a bundle that is hard at work', async () => {
  const busy = activator(`start() {
    setTimeout(() => console.log('working'), 700);
    new Job('Crunch', async (monitor) => { for (;;) await monitor.checkpoint(); }).schedule();
  }`);
  const { args, data } = setUp({ busy });
  writeFiles(data, { 'preferences.json': '{"version":1,"value":{}}' });
  const first = startCli(args);
  await first.waitFor(/^working$/m);
  await first.waitFor(TIME_LINE);
  await new Promise((resolve) => setTimeout(resolve, 500));
  await first.stop('SIGKILL');
  const second = startCli(args);
  await second.waitFor(/^working$/m);
  expect((await second.stop()).stderr).toBe('');
});

test('a marker from before a power cut blames nobody', async () => {
  const { args, data } = setUp({ a: talkative('a') });
  writeFiles(data, { 'running/4194303': '1 1000 idle a\n' });
  const { stdout } = await runCli([...args, '--action', 'example.time.core.worldTime']);
  expect(stdout).toContain('start a');
});

test('safe mode loads only the platform, from where a bundle can be disabled', async () => {
  const { args } = setUp({ a: talkative('a') });
  const safe = await runCli([...args, '--safe-mode', '--action', 'penumbra.runtime.disable', '--var', 'id=a']);
  expect(safe).toMatchObject({ code: 0, stdout: '"disabled"\n' });
  const { stdout } = await runCli([...args, '--action', 'example.time.core.worldTime']);
  expect(stdout).toMatch(/in Core/);
  expect(stdout).not.toContain('start a');
});
