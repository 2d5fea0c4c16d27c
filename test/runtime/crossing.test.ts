import { afterEach, expect, test, vi } from 'vitest';
import { KILLED } from '../support/isolated';
import { runBundles } from '../support/platform';
import { action, activator, listener, merge, OWN_PROCESS, point, requiring } from '../support/specs';

afterEach(() => void vi.useRealTimers());

const CREATE = `await registry.getConfigurationElementsFor('core.drivers')[0].createExecutableExtension('class')`;
const core = (body: string, ...more) => merge(point('drivers'), action('core.run', body), ...more);
const driver = (members: string, ...more) => merge(OWN_PROCESS, listener('core.drivers', members), ...more);
const UNTIL_ABORTED = `const untilAborted = (signal) => new Promise((done) => { signal.onabort = () => done(signal.reason); });`;

test('cancelling a job aborts its signal in another process, wherever it stands among the arguments', async () => {
  const { actions } = await runBundles({
    core: core(`const driver = ${CREATE};
      const job = new Job('Query', async ({ signal }) => {
        const options = { list: [new Map([['signal', signal]])] };
        options.self = options;
        await driver.open(signal, options);
        job.cancel();
        globalThis.answer = await driver.result();
      });
      job.schedule(); await job.join(); return globalThis.answer;`),
    driver: driver(`open(signal, options) {
        ${UNTIL_ABORTED}
        const facts = [signal.aborted, options.self.list[0].get('signal') === signal];
        this.done = untilAborted(signal).then((reason) => [...facts, reason.name]);
      }
      result() { return this.done; }`),
  });
  expect(await actions.run('core.run')).toEqual([false, true, 'AbortError']);
});

test('a signal follows an action through two processes, and one that has aborted arrives so', async () => {
  const { actions, output } = await runBundles({
    first: merge(OWN_PROCESS, action('first.run', `return actions.run('second.run', variables);`)),
    second: merge(
      OWN_PROCESS,
      action(
        'second.run',
        `const { signal } = variables; console.log('waits');
        return (signal.aborted ? signal.reason : await untilAborted(signal)).message;`,
        'main',
        UNTIL_ABORTED,
      ),
    ),
  });
  const controller = new AbortController();
  const call = actions.run('first.run', { signal: controller.signal });
  await expect.poll(() => output).toContain('waits');
  controller.abort(new Error('enough'));
  expect(await call).toBe('enough');
  expect(await actions.run('first.run', { signal: controller.signal })).toBe('enough');
});

test('a signal aborts when the process that sent it ends', async () => {
  const { actions, output } = await runBundles({
    core: core(
      `await (${CREATE}).open(new AbortController().signal); process.kill(process.pid, 'SIGKILL');`,
      OWN_PROCESS,
    ),
    driver: driver(`open(signal) { signal.onabort = () => console.log(signal.reason.message); }`),
  });
  await expect(actions.run('core.run')).rejects.toThrow(KILLED);
  await expect.poll(() => output).toEqual(['The process of core ended (SIGKILL)']);
});

test('what would arrive empty is refused by name, and an instance with data crosses as before', async () => {
  const { actions, errors } = await runBundles({
    core: core(`const driver = ${CREATE};
      class Secret { #value = 1; get value() { return this.#value; } }
      class Row { n = 1; describe() {} }
      const { signal } = new AbortController();
      const why = (call) => call.catch((error) => /process: (.*)\\. Send/.exec(error.message)[1]);
      const values = [{ signal, at: new URL('http://a.test') }, new AbortController(), [new Secret()], new Row(), new Date(0)];
      const answers = await Promise.all(values.map((value) => why(driver.echo(value))));
      const events = new Broadcaster('core.drivers'); events.open(); events.send('echo', { signal }); await events.flush();
      return [...answers, await why(driver.make()), await jobs.runWithRule('r', (monitor) => why(driver.echo(monitor)))];`),
    driver: driver(`echo(value) { return value; } make() { return { headers: new URLSearchParams('a=1') }; }`),
  });
  expect(await actions.run('core.run')).toEqual([
    'value.at is a URL',
    'value is an AbortController',
    'value[0] is a Secret',
    { n: 1 },
    new Date(0),
    'value.headers is a URLSearchParams',
    'value is a Monitor',
  ]);
  expect(await errors()).toEqual([expect.stringContaining('value.signal is an AbortSignal')]);
});

/** Lets the watchdog's beats pass quickly, from the moment that the driver's process is at rest. */
async function startBlockedDriver(body: string) {
  const blocking = `console.log('blocks'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const running = await runBundles({
    core: core(body),
    middle: merge(OWN_PROCESS, action('middle.run', `return actions.run('driver.run');`)),
    driver: merge(OWN_PROCESS, action('driver.run', blocking)),
  });
  const call = running.actions.run('core.run').catch((error) => error.message);
  await expect.poll(() => running.output, { timeout: 10_000 }).toContain('blocks');
  const logOfDriver = async () => {
    vi.advanceTimersByTime(2000);
    return (await running.log.read()).filter(({ bundle }) => bundle === 'driver').map(({ message }) => message);
  };
  return { ...running, call, logOfDriver };
}

test('a busy process goes on while a job waits for it through others, and ends once that is cancelled', async () => {
  const { jobs, call, logOfDriver } = await startBlockedDriver(
    `const job = new Job('Query', () => actions.run('middle.run')); job.schedule(); return job.result();`,
  );
  await expect.poll(logOfDriver, { timeout: 10_000 }).not.toEqual([]);
  for (let beat = 0; beat < 20; beat++) await logOfDriver().then(() => jobs.read());
  expect(await logOfDriver()).toEqual([expect.stringContaining('while the job "Query" waits for it')]);
  await jobs.cancel((await jobs.read())[0]!.id);
  await expect.poll(logOfDriver, { timeout: 10_000 }).toHaveLength(2);
  expect(await call).toBe('"Query" was cancelled');
});

test('a job that does not wait for a busy process does not keep it alive', async () => {
  const { call, logOfDriver } = await startBlockedDriver(
    `new Job('Other', ({ signal }) => new Promise((done) => { signal.onabort = done; })).schedule();
    return actions.run('driver.run');`,
  );
  await expect.poll(logOfDriver, { timeout: 10_000 }).toEqual([expect.stringContaining('was ended')]);
  expect(await call).toContain('did not answer for 10 s');
});

const tracking = core(`const open = async () => {
    const driver = ${CREATE};
    registry.track(driver, {
      stopping: async () => console.log(await driver.close()),
      lost: async () => console.log('lost, and a new one is ' + ((await open()) !== pid)),
    });
    const pid = await driver.pid();
    return pid;
  };
  return open();`);
const closing = merge(
  listener('core.drivers', `pid() { return process.pid; } async close() { await null; return 'closed'; }`),
  requiring('core'),
  activator(`start() {} stop() { console.log('driver stops'); }`),
);

test.each([
  ['its own process', OWN_PROCESS],
  ['the main process', {}],
])('a tracker finishes with a driver in %s before that stops, on a reload and on quitting', async (_, place) => {
  const { actions, platform, info, stop, output, errors } = await runBundles({
    core: tracking,
    driver: merge(closing, place),
  });
  await actions.run('core.run');
  await platform.reload((await info('driver'))!.location);
  expect(output).toEqual(['closed', 'driver stops']);
  await actions.run('core.run');
  expect(await errors()).toEqual([]);
  await stop();
  expect(output).toEqual(['closed', 'driver stops', 'closed', 'driver stops']);
});

test('a tracker hears that a restart has made its proxy stale, and can make a new one at once', async () => {
  const { actions, output } = await runBundles({ core: tracking, driver: merge(closing, OWN_PROCESS) });
  process.kill(await actions.run<number>('core.run'), 'SIGKILL');
  await expect.poll(() => output, { timeout: 10_000 }).toEqual(['lost, and a new one is true']);
});

test('a tracker that fails is logged, a disposed one is silent, and a foreign object is refused', async () => {
  const { actions, platform, info, errors, output } = await runBundles({
    core: core(`const driver = ${CREATE};
      registry.track(driver, { stopping() { throw new Error('stuck'); } });
      registry.track(driver, { stopping() { console.log('disposed'); } }).dispose();
      registry.track({}, { lost() {} });`),
    driver: listener('core.drivers', ''),
  });
  await expect(actions.run('core.run')).rejects.toThrow('createExecutableExtension');
  await platform.reload((await info('driver'))!.location);
  expect(await errors()).toEqual([expect.stringMatching(/^core: It could not finish .*stuck/)]);
  expect(output).toEqual([]);
});

test('a stop() that fails on a driver whose process has ended is logged, with the remedy', async () => {
  const { platform, info, errors } = await runBundles({
    core: merge(
      point('drivers'),
      activator(`start() {} stop() { return globalThis.lateDriver.close(); }`),
      action('core.run', `globalThis.lateDriver = ${CREATE};`),
    ),
    driver: driver('close() {}', requiring('core')),
  }).then(async (running) => (await running.actions.run('core.run'), running));
  await platform.reload((await info('core'))!.location);
  expect(await errors()).toEqual([expect.stringMatching(/^core: It did not stop in good order.*registry\.track/)]);
});
