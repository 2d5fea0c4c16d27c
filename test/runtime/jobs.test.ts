import { afterEach, expect, test, vi } from 'vitest';
import { deferred } from '../../src/util/async';
import { copyBundle, tempFolder } from '../support/bundles';
import { runBundles } from '../support/platform';
import { listener, merge, requiring } from '../support/specs';

afterEach(() => void vi.useRealTimers());

test('a job gives its typed result to whoever awaits it', async () => {
  const { Job } = await runBundles();
  const job = new Job('Sum', () => 1 + 2);
  job.schedule();
  expect(await job.result()).toBe(3);
  expect(await job.join()).toEqual({ status: 'ok', value: 3 });
  expect(job.state).toBe('none');
});

test('a job that throws ends with the error, which is logged against its bundle', async () => {
  const { Job, errors } = await runBundles();
  const job = new Job('Bad', () => Promise.reject(new Error('no luck')));
  job.schedule();
  expect(await job.join()).toMatchObject({ status: 'error', error: { message: 'no luck' } });
  await expect(job.result()).rejects.toThrow('no luck');
  expect(await errors()).toEqual(['penumbra.runtime: The job "Bad" failed: no luck']);
});

test('a delayed job sleeps until it is due, and can be cancelled meanwhile', async () => {
  const { Job, jobs } = await runBundles();
  vi.useFakeTimers();
  const ran: string[] = [];
  const [kept, cancelled] = ['kept', 'cancelled'].map((name) => new Job(name, () => void ran.push(name)));
  kept.schedule(5000);
  cancelled.schedule(5000);
  expect((await jobs.read())[0]).toMatchObject({ name: 'kept', state: 'sleeping', dueAt: Date.now() + 5000 });
  await vi.advanceTimersByTimeAsync(4999);
  expect(ran).toEqual([]);
  expect(cancelled.cancel()).toBe(true);
  await vi.advanceTimersByTimeAsync(1);
  expect(ran).toEqual(['kept']);
  expect(await cancelled.join()).toEqual({ status: 'cancelled' });
});

test('a delay beyond what a timer takes is still waited out', async () => {
  const { Job } = await runBundles();
  vi.useFakeTimers();
  const run = vi.fn();
  new Job('Monthly', run).schedule(2 ** 31 + 1000);
  await vi.advanceTimersByTimeAsync(2 ** 31);
  expect(run).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1000);
  expect(run).toHaveBeenCalledOnce();
});

test('jobs that wait together run by priority', async () => {
  const { Job, jobs } = await runBundles();
  const order: string[] = [];
  for (const priority of ['decorate', 'long', 'interactive', 'build', 'short'] as const) {
    new Job(priority, () => void order.push(priority), { priority, rule: 'one', family: 'all' }).schedule();
  }
  await jobs.joinFamily('all');
  expect(order).toEqual(['interactive', 'short', 'long', 'build', 'decorate']);
});

test('rules keep jobs on nested paths apart, and let those on sibling paths run together', async () => {
  const { Job, jobs } = await runBundles();
  const gate = deferred();
  const rules = { a: 'files/a', ab: 'files/ab', all: 'files', late: 'files/c' };
  for (const [name, rule] of Object.entries(rules)) new Job(name, () => gate.promise, { rule, family: 'f' }).schedule();
  await expect
    .poll(async () => (await jobs.read()).map(({ name, state, blockedBy }) => [name, state, blockedBy]))
    .toEqual([
      ['a', 'running', undefined],
      ['ab', 'running', undefined],
      ['all', 'waiting', 'a'],
      ['late', 'waiting', 'all'],
    ]);
  gate.resolve();
  await jobs.joinFamily('f');
  expect(await jobs.read()).toEqual([]);
});

test('a job that ignores cancellation shows as cancelling, and keeps its rule until it ends', async () => {
  const { Job, jobs } = await runBundles();
  const gate = deferred();
  const stubborn = new Job('Stubborn', () => gate.promise, { rule: 'r' });
  const next = new Job('Next', () => 'ran', { rule: 'r' });
  stubborn.schedule();
  next.schedule();
  await expect.poll(() => stubborn.state).toBe('running');
  expect(stubborn.cancel()).toBe(false);
  expect((await jobs.read()).map(({ state }) => state)).toEqual(['cancelling', 'waiting']);
  gate.resolve();
  expect(await stubborn.join()).toEqual({ status: 'cancelled' });
  expect(await next.result()).toBe('ran');
});

test('cancelling a family aborts its running jobs at their checkpoints, and no others', async () => {
  const { Job, jobs, errors } = await runBundles();
  const [member, stranger] = ['import', 'other'].map(
    (family) =>
      new Job(
        family,
        async (monitor) => {
          for (;;) await monitor.checkpoint();
        },
        { family },
      ),
  );
  member.schedule();
  stranger.schedule();
  await expect.poll(() => member.state).toBe('running');
  await jobs.cancelFamily('import');
  await expect(member.result()).rejects.toMatchObject({ name: 'AbortError' });
  expect(stranger.state).toBe('running');
  expect(await errors()).toEqual([]);
});

test('joining a family waits for the runs that its jobs book from within', async () => {
  const { Job, jobs } = await runBundles();
  let runs = 0;
  const job = new Job('Thrice', () => void (++runs < 3 && job.schedule(5)), { family: 'f' });
  job.schedule();
  await jobs.joinFamily('f');
  expect(runs).toBe(3);
});

test('a sub-task moves its own share of the progress bar', async () => {
  const { Job, jobs } = await runBundles();
  const gate = deferred();
  new Job('Import', (monitor) => {
    monitor.beginTask('All', 10);
    monitor.worked(2);
    const part = monitor.split(4);
    part.beginTask('Part', 100);
    part.worked(50);
    return gate.promise;
  }).schedule();
  await expect.poll(jobs.read).toMatchObject([{ task: 'All', subTask: 'Part', progress: 0.4 }]);
  gate.resolve();
});

test('a plain function runs under a rule, and nests only within the rule that it holds', async () => {
  const { jobs } = await runBundles();
  const nested = jobs.runWithRule('files', (monitor) => jobs.runWithRule('files/a', () => 'inner', monitor));
  expect(await nested).toBe('inner');
  const wider = jobs.runWithRule('files/a', (monitor) => jobs.runWithRule('files', () => 'never', monitor));
  await expect(wider).rejects.toThrow('is not contained in the rule held');

  const events: string[] = [];
  const work = (name: string) => async () => {
    events.push(`${name} in`);
    await new Promise((resolve) => setTimeout(resolve, 5));
    events.push(`${name} out`);
  };
  await Promise.all([jobs.runWithRule('r', work('a')), jobs.runWithRule('r', work('b'))]);
  expect(events).toEqual(['a in', 'a out', 'b in', 'b out']);
});

test('wrong arguments are refused by name', async () => {
  const { Job } = await runBundles();
  expect(() => new Job('X', () => {}, { priority: 'urgent' as never })).toThrow('"urgent" is no priority');
  expect(() => new Job('X', () => {}).schedule(Number.NaN)).toThrow('cannot be scheduled NaN ms');
  await expect(new Job('X', () => {}).join()).rejects.toThrow('was never scheduled');
});

test('the time job fires every ten seconds, goes on after a bad tick, and fires once after a long sleep', async () => {
  const folder = tempFolder();
  copyBundle('plugins/example.time.core', folder);
  const counter = listener(
    'example.time.core.listener',
    `initialize() {} terminate() {} eventOccurred() { console.log('tick'); }`,
  );
  const { output, errors, preferences } = await runBundles(
    { a: merge(counter, requiring('example.time.core')) },
    { folder },
  );
  await expect.poll(() => output.length).toBe(1);
  vi.useFakeTimers();
  // Setting the interval starts the job afresh, now on the fake clock.
  await preferences.set('example.time.core.interval', 10);
  await vi.advanceTimersByTimeAsync(9999);
  expect(output).toHaveLength(2);
  await vi.advanceTimersByTimeAsync(1);
  expect(output).toHaveLength(3);

  vi.spyOn(Date.prototype, 'getTimezoneOffset').mockImplementationOnce(() => Number.NaN);
  await vi.advanceTimersByTimeAsync(20_000);
  expect(await errors()).toEqual([expect.stringContaining('example.time.core: The job "Time Broadcast Job" failed')]);
  expect(output).toHaveLength(4);

  vi.setSystemTime(Date.now() + 8 * 3600_000);
  await vi.advanceTimersByTimeAsync(10_000);
  expect(output).toHaveLength(5);
});
