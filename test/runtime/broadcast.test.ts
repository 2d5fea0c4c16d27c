import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { QUEUE_LIMIT } from '../../src/host/broadcast/mailbox';
import { writeBundle } from '../support/bundles';
import { runBundles } from '../support/platform';
import { LAZY, listener, merge, pinging, point, recorder, requiring, talkative } from '../support/specs';

interface Pinged {
  ping(value: unknown): unknown;
}

const core = point('p');
const linesOf = (output: readonly string[], name: string) =>
  output.filter((line) => line.startsWith(`${name} `)).map((line) => line.slice(name.length + 1));

test('in a one-shot, each listener sees its constructor, initialize, the events in order and terminate once', async () => {
  const { Broadcaster, output } = await runBundles({ core, a: recorder('core.p', 'a'), b: recorder('core.p', 'b') });
  const broadcaster = new Broadcaster<Pinged>('core.p');
  broadcaster.open('me');
  broadcaster.send('ping', 1);
  broadcaster.send('ping', 2);
  await Promise.all([broadcaster.terminate(), broadcaster.terminate()]);
  for (const name of ['a', 'b']) {
    expect(linesOf(output, name)).toEqual(['new', 'initialize me', 'ping 1', 'ping 2', 'terminate']);
  }
  expect(() => broadcaster.send('ping', 3)).toThrow('Call open()');
});

test('an open broadcaster follows the bundles that come and go, and leaves the others alone', async () => {
  const { Broadcaster, output, folder, refresh } = await runBundles({ core, a: recorder('core.p', 'a') });
  const broadcaster = new Broadcaster<Pinged>('core.p');
  broadcaster.open('me');
  broadcaster.send('ping', 1);
  writeBundle(folder, 'b', recorder('core.p', 'b'));
  await refresh();
  broadcaster.send('ping', 2);
  await broadcaster.flush();
  rmSync(join(folder, 'b'), { recursive: true });
  await refresh();
  broadcaster.send('ping', 3);
  await broadcaster.flush();
  expect(linesOf(output, 'a')).toEqual(['new', 'initialize me', 'ping 1', 'ping 2', 'ping 3']);
  expect(linesOf(output, 'b')).toEqual(['new', 'initialize me', 'ping 2', 'terminate']);
});

test('answers are collected, and no failing listener holds up or hides another', async () => {
  const { Broadcaster, errors } = await runBundles({
    core,
    'a.uncreatable': listener('core.p', `constructor() { throw new Error('not born'); }`),
    'b.throws': listener('core.p', `ping() { throw new Error('thrown'); }`),
    'c.rejects': listener('core.p', `async ping() { throw new Error('rejected'); }`),
    'd.silent': listener('core.p', `ping() { return new Promise(() => {}); }`),
    'e.good': recorder('core.p', 'e'),
  });
  const broadcaster = new Broadcaster<Pinged>('core.p', { timeoutMs: 1000 });
  broadcaster.open();
  expect(await broadcaster.collect('ping', 7)).toMatchObject([
    { bundle: 'a.uncreatable', status: 'error', error: { message: 'not born' } },
    { bundle: 'b.throws', status: 'error', error: { message: 'thrown' } },
    { bundle: 'c.rejects', status: 'error', error: { message: 'rejected' } },
    { bundle: 'd.silent', status: 'error', error: { name: 'TimeoutError' } },
    { bundle: 'e.good', status: 'ok', value: 'e:7' },
  ]);
  const blamed = (await errors()).map((line) => line.split(':')[0]);
  expect(blamed.toSorted()).toEqual(['a.uncreatable', 'b.throws', 'c.rejects', 'd.silent']);
});

test('an async listener gets the next event only when it is done with the last', async () => {
  const slow = `async ping(n) { console.log('in ' + n); await new Promise((r) => setTimeout(r, 5)); console.log('out ' + n); }`;
  const { Broadcaster, output } = await runBundles({ core, a: listener('core.p', slow) });
  const broadcaster = new Broadcaster<Pinged>('core.p');
  broadcaster.open();
  for (const n of [1, 2]) broadcaster.send('ping', n);
  await broadcaster.flush();
  expect(output).toEqual(['in 1', 'out 1', 'in 2', 'out 2']);
});

test('an event is delivered as it was when it was sent', async () => {
  const { Broadcaster, output } = await runBundles({ core, a: listener('core.p', `ping({ n }) { console.log(n); }`) });
  const broadcaster = new Broadcaster<Pinged>('core.p');
  broadcaster.open();
  const event = { n: 0 };
  for (event.n = 1; event.n <= 3; event.n++) broadcaster.send('ping', event);
  await broadcaster.flush();
  expect(output).toEqual(['1', '2', '3']);
});

test('what does not fit in the queue of a listener is dropped, counted and reported', async () => {
  const counting = listener('core.p', `n = 0; ping() { this.n++; } terminate() { console.log(this.n); }`);
  const { Broadcaster, output, errors } = await runBundles({ core, a: counting });
  const broadcaster = new Broadcaster<Pinged>('core.p');
  broadcaster.open();
  for (let n = 0; n < QUEUE_LIMIT.events + 25; n++) broadcaster.send('ping', n);
  await broadcaster.terminate();
  expect(output).toEqual([String(QUEUE_LIMIT.events)]);
  expect(broadcaster.dropped).toBe(25);
  expect(await errors()).toContain('a: A listener to core.p missed 25 events that did not fit in its queue');
});

test('a misspelt method is reported once, and so is a point that nobody declares', async () => {
  const { Broadcaster, errors, log } = await runBundles({ core, a: listener('core.p', `pong() {}`) });
  const broadcaster = new Broadcaster<Pinged>('core.p');
  broadcaster.open();
  for (const n of [1, 2]) {
    broadcaster.send('ping', n);
    await broadcaster.flush();
  }
  expect(await errors()).toEqual([
    expect.stringMatching(/^a: Listener listens to core.p but has no method ping\(\) \(.*plugin.xml:4\)/),
  ]);
  new Broadcaster('core.q').open();
  expect((await log.read()).at(-1)?.message).toBe(
    'It broadcasts to core.q, which no bundle declares. Did you mean "core.p"?',
  );
});

test('quitting delivers to a listener that is still being compiled', async () => {
  const { output, stop } = await runBundles({
    core: merge(core, pinging('core.p')),
    a: merge(recorder('core.p', 'a'), requiring('core')),
    b: merge(recorder('core.p', 'b'), requiring('core'), LAZY, talkative('b')),
  });
  expect(output).toEqual([]);
  await stop();
  for (const name of ['a', 'b']) expect(linesOf(output, name)).toEqual(['new', 'initialize me', 'ping 1', 'terminate']);
  expect(output.filter((line) => line.endsWith(' b'))).toEqual(['start b', 'stop b']);
});

test('without a window, its listeners are left out quietly', async () => {
  const bundles = { core, a: recorder('core.p', 'a', 'renderer'), b: recorder('core.p', 'b') };
  const { Broadcaster, errors } = await runBundles(bundles);
  const broadcaster = new Broadcaster<Pinged>('core.p');
  broadcaster.open();
  expect(await broadcaster.collect('ping', 1)).toEqual([{ bundle: 'b', status: 'ok', value: 'b:1' }]);
  expect(await errors()).toEqual([]);
});
