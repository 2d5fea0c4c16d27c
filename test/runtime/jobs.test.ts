import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { JobBoard } from '../../src/kernel/stores/job-board';
import { PRIORITY_DELAYS } from '../../src/protocol';
import { deferred } from '../../src/util/async';
import { copyBundle, tempFolder } from '../support/bundles';
import { keepInMainProcess, runBundles } from '../support/platform';
import { activator, listener, merge, requiring } from '../support/specs';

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

test('whatever comes and goes, a job runs exactly when no job that conflicts with it runs or waits ahead', async () => {
  vi.useFakeTimers();
  const path = fc.constantFrom('a/', 'a/b/', 'a/b/c/', 'a/bb/', 'a/d/', 'e/');
  const priority = fc.constantFrom(...(Object.keys(PRIORITY_DELAYS) as (keyof typeof PRIORITY_DELAYS)[]));
  const step = fc.oneof(fc.record({ rule: fc.array(path, { maxLength: 3 }), priority }), fc.nat());
  const conflict = (a: string[], b: string[]) => a.some((x) => b.some((y) => x.startsWith(y) || y.startsWith(x)));
  const property = fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 40 }), async (steps) => {
    const board = new JobBoard(vi.fn(), vi.fn(), vi.fn());
    const jobs: { id: string; rule: string[]; place: number; due?: boolean; runs?: boolean }[] = [];
    for (const [index, one] of steps.entries()) {
      if (typeof one === 'number') board.withdraw(jobs.splice(one % (jobs.length || 1), 1)[0]?.id);
      else {
        const job: (typeof jobs)[0] = { id: `${index}`, rule: one.rule, place: PRIORITY_DELAYS[one.priority] };
        jobs.push(job);
        board.post({ ...one, id: job.id, name: job.id, bundle: 'a', state: 'waiting' }, 'main');
        void board.awaitTurn(job.id).then(() => (job.runs = true));
      }
      for (let turn = 0; turn < 5; turn++) await Promise.resolve();
      const ahead = jobs.filter(({ due }) => due);
      for (const job of jobs.filter(({ due }) => !due).sort((a, b) => a.place - b.place)) {
        job.due = !ahead.some(({ rule }) => conflict(rule, job.rule));
        ahead.push(job);
      }
      expect(jobs.filter(({ runs }) => runs)).toEqual(jobs.filter(({ due }) => due));
    }
  });
  await fc.assert(property, { seed: 12, numRuns: 100 });
});

test('timers get their turn while thousands of jobs follow one another', async () => {
  const { Job, jobs } = await runBundles();
  let done = 0;
  const doneAtTimer = deferred<number>();
  const run = () => void (done++ === 0 && setTimeout(() => doneAtTimer.resolve(done)));
  for (let i = 0; i < 4000; i++) new Job('One', run, { rule: [`r/${i}`, `r/${i + 1}`], family: 'f' }).schedule();
  await jobs.joinFamily('f');
  expect(done).toBe(4000);
  expect(await doneAtTimer.promise).toBeLessThan(4000);
});

test('a job that is given up on keeps its rule for as long as its function can go on', async () => {
  // A function ends with a process of its own.
  keepInMainProcess();
  const gates = { ends: deferred(), cancelled: deferred() };
  vi.stubGlobal('gates', gates);
  const start = `start() {
    if (globalThis.gates.used) return;
    globalThis.gates.used = true;
    for (const name of ['ends', 'cancelled']) new Job(name, () => gates[name].promise.then(() => {}), { rule: name, family: 'f' }).schedule();
    new Job('asleep', async () => { await new Promise((wake) => setTimeout(wake, 60_000)); }, { rule: 'asleep' }).schedule();
  }`;
  const { Job, jobs, platform, folder } = await runBundles({ a: activator(start) });
  await platform.reload(join(folder, 'a'));
  const [afterEnd, afterCancel, afterSleep] = ['ends', 'cancelled', 'asleep'].map((rule) => {
    const job = new Job(`after ${rule}`, () => 'ran', { rule });
    job.schedule();
    return job;
  });
  // Its timer went with its bundle, so nothing can wake it.
  expect(await afterSleep.result()).toBe('ran');
  await jobs.cancelFamily('f');
  expect([afterEnd.state, afterCancel.state]).toEqual(['waiting', 'waiting']);
  gates.ends.resolve();
  expect(await afterEnd.result()).toBe('ran');
  await jobs.cancel((await jobs.read()).find(({ name }) => name === 'cancelled')!.id);
  expect(await afterCancel.result()).toBe('ran');
  vi.unstubAllGlobals();
});

test('a job that waits for its own rule is told how to take it, and one behind a busy job is not', async () => {
  const { Job, jobs, log } = await runBundles();
  vi.useFakeTimers();
  const gate = deferred();
  const busy = new Job('Busy', (monitor) => (setInterval(() => monitor.worked(1), 500), gate.promise), { rule: 'b' });
  const outer = new Job('Outer', () => jobs.runWithRule('o/x', function inner() {}), { rule: 'o' });
  for (const job of [busy, outer]) job.schedule();
  await vi.advanceTimersByTimeAsync(100);
  void jobs.runWithRule('b', () => {}).catch(() => {});
  await vi.advanceTimersByTimeAsync(20_000);
  expect((await log.read()).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^"inner" waits for the rule of "Outer".*pass the monitor/),
  ]);
  gate.resolve();
});

test('the monitor of a job that has ended gives no right to its rule', async () => {
  const { jobs } = await runBundles();
  const stale = await jobs.runWithRule('r', (monitor) => monitor);
  const order: string[] = [];
  const holder = jobs.runWithRule('r', () => new Promise((end) => setTimeout(() => end(order.push('holder')), 5)));
  await Promise.all([holder, jobs.runWithRule('r', () => order.push('late'), stale)]);
  expect(order).toEqual(['holder', 'late']);
});

test('wrong arguments are refused by name', async () => {
  const { Job } = await runBundles();
  expect(() => new Job('X', () => {}, { priority: 'urgent' as never })).toThrow('"urgent" is no priority');
  expect(() => new Job('X', () => {}).schedule(Number.NaN)).toThrow('cannot be scheduled NaN ms');
  await expect(new Job('X', () => {}).join()).rejects.toThrow('was never scheduled');
});

test('the time job fires every ten seconds, goes on after a bad tick, and fires once after a long sleep', async () => {
  // The fake clock is this process's.
  keepInMainProcess();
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
