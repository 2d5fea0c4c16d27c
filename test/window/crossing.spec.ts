import { action, activator, LAZY, listener, merge, point, recorder, requiring } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

test('calls cross in both directions in order, with their errors, and name what cannot cross', async ({ launch }) => {
  const { run, inMain } = await launchDriven(launch, {
    core: point('p'),
    ui: merge(
      action('ui.where', `return { title: typeof document, got: variables.map.get('k') };`, 'renderer'),
      action('ui.back', `return actions.run('back.pid');`, 'renderer'),
      action('ui.fail', `\nthrow Object.assign(new RangeError('too far'), { code: 'FAR' });`, 'renderer'),
      action('ui.node', `return { body: document.body };`, 'renderer'),
      listener('core.p', `seen = []; add(n) { this.seen.push(n); } all() { return this.seen; }`, 'renderer'),
    ),
    back: action('back.pid', 'return process.type;'),
  });
  const where = await inMain(({ actions }) => actions.run('ui.where', { map: new Map([['k', 7]]) }));
  expect(where).toEqual({ title: 'object', got: 7 });
  expect(await run('ui.back')).toBe('browser');

  const order = await inMain(async ({ registry }) => {
    const proxy = await registry.getConfigurationElementsFor('core.p')[0].createExecutableExtension('class');
    for (const n of [1, 2, 3]) void proxy.add(n);
    return proxy.all();
  });
  expect(order).toEqual([1, 2, 3]);

  const failure = await inMain(async ({ actions, log }) => {
    const error: any = await actions.run('ui.fail').catch((thrown) => thrown);
    log.error('seen', error);
    return [error instanceof RangeError, error.message, error.code, (await log.read()).at(-1)!.stack];
  });
  expect(failure).toEqual([true, 'too far', 'FAR', expect.stringContaining('ui/renderer/Action_ui_fail.ts:2:')]);
  await expect(run('ui.node')).rejects.toThrow('value.body is a HTMLBodyElement');
  await expect(inMain(({ actions }) => actions.run('ui.where', { done() {} }))).rejects.toThrow(
    'value.done is a function',
  );
});

test('a window’s handler can be called again after a reload', async ({ launch }) => {
  const { page, run } = await launchDriven(launch, {
    ui: action('ui.page', 'return performance.timeOrigin;', 'renderer'),
  });
  const first = await run('ui.page');
  await page.reload();
  await expect(page.getByRole('main')).toBeVisible();
  expect(await run('ui.page')).toBeGreaterThan(Number(first));
});

test('start() can call a window’s handler in a lazy bundle that requires the caller', async ({ launch }) => {
  const { linesOf, errors } = await launchDriven(launch, {
    core: activator(`async start() { console.log(await actions.run('ui.ask')); }`),
    ui: merge(
      requiring('core'),
      LAZY,
      activator('start() {}'),
      action('ui.ask', `return 'answered ' + await actions.run('ui.more');`, 'renderer'),
      action('ui.more', `return 'twice';`),
    ),
  });
  await expect.poll(() => linesOf('core')).toEqual(['answered twice']);
  expect(await errors()).toEqual([]);
});

test('a window’s listener gets every event in order, answers, and is made again after a reload', async ({ launch }) => {
  const counting = listener(
    'core.q',
    `n = 0; ping(n) { if (n === this.n) this.n++; } count() { return this.n; }`,
    'renderer',
  );
  const { page, inMain, linesOf, errors, run } = await launchDriven(launch, {
    core: merge(point('p'), point('q')),
    ui: merge(
      recorder('core.p', 'ui', 'renderer'),
      action('ui.count', 'return this.n = (this.n ?? 0) + 1;', 'renderer'),
    ),
    counting,
  });
  const counted = await inMain(async ({ Broadcaster }) => {
    const broadcaster = new Broadcaster<any>('core.q');
    broadcaster.open();
    for (let n = 0; n < 250_000; n++) {
      broadcaster.send('ping', n);
      if (n % 50_000 === 0) await broadcaster.flush();
    }
    return [await broadcaster.collect('count'), broadcaster.dropped];
  });
  expect(counted).toEqual([[{ bundle: 'counting', status: 'ok', value: 250_000 }], 0]);

  await inMain(async (api: any) => {
    api.open = new api.Broadcaster('core.p');
    api.open.open('me');
    await api.open.collect('ping', 1);
  });
  expect([await run('ui.count'), await run('ui.count')]).toEqual([1, 2]);
  await page.reload();
  await expect.poll(() => linesOf('ui')).toHaveLength(5);
  expect(await run('ui.count')).toBe(1);
  await inMain(async ({ open }: any) => {
    open.send('ping', { when: () => 1 });
    open.send('ping', 2);
    await open.terminate();
  });
  await expect
    .poll(() => linesOf('ui'))
    .toEqual(['ui new', 'ui initialize me', 'ui ping 1', 'ui new', 'ui initialize me', 'ui ping 2', 'ui terminate']);
  expect(await errors()).toMatchObject([
    { bundle: 'driver', message: expect.stringContaining('value.when is a function') },
  ]);
});

test('the window can broadcast to listeners on both sides', async ({ launch }) => {
  const send = `const b = new Broadcaster('core.p'); b.open('window'); const all = await b.collect('ping', 5); await b.terminate(); return all;`;
  const { run, linesOf } = await launchDriven(launch, {
    core: merge(point('p'), action('core.send', send, 'renderer')),
    a: recorder('core.p', 'a'),
    b: recorder('core.p', 'b', 'renderer'),
  });
  expect((await run('core.send')).map(({ value }) => value)).toEqual(['a:5', 'b:5']);
  for (const name of ['a', 'b']) {
    await expect
      .poll(() => linesOf(name))
      .toEqual(['new', 'initialize window', 'ping 5', 'terminate'].map((what) => `${name} ${what}`));
  }
});

test('a rule holds across processes, and a window’s job gives it up when cancelled or reloaded', async ({ launch }) => {
  const hold = `new Job('Holder', async (monitor) => { for (;;) await monitor.checkpoint(); }, { rule: 'r', family: 'f' }).schedule();`;
  const { page, run, inMain } = await launchDriven(launch, { ui: action('ui.hold', hold, 'renderer') });
  const listed = () =>
    inMain(async ({ jobs }) => (await jobs.read()).map(({ name, state, blockedBy }) => [name, state, blockedBy ?? '']));
  for (const letGo of [() => inMain(({ jobs }) => jobs.cancelFamily('f')), () => page.reload()]) {
    await run('ui.hold');
    await expect.poll(listed).toEqual([['Holder', 'running', '']]);
    await inMain(({ Job }) => new Job('Waiter', () => {}, { rule: 'r/inner' }).schedule());
    await expect.poll(listed).toContainEqual(['Waiter', 'waiting', 'Holder']);
    await letGo();
    await expect.poll(listed).toEqual([]);
  }
});
