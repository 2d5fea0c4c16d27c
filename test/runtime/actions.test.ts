import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shippedPlugins, writeBundle } from '../support/bundles';
import { runBundles } from '../support/platform';
import { action, activator, LAZY, merge, requiring, talkative } from '../support/specs';

test('a handler is loaded on its first call, kept, and replaced with its bundle', async () => {
  const counter = (step: number) =>
    merge(talkative('a'), LAZY, action('a.count', `return this.n = (this.n ?? 0) + ${step};`));
  const { actions, output, folder, refresh } = await runBundles({ a: counter(1) });
  expect(output).toEqual([]);
  expect([await actions.run('a.count'), await actions.run('a.count')]).toEqual([1, 2]);
  expect(output).toEqual(['start a']);
  writeBundle(folder, 'a', counter(10));
  await refresh();
  expect(await actions.run('a.count')).toBe(10);
  rmSync(join(folder, 'a'), { recursive: true });
  await refresh();
  await expect(actions.run('a.count')).rejects.toThrow('No action handler has the id "a.count"');
});

test.for([
  ['lazy', LAZY],
  ['eager', {}],
] as const)('start() can call a handler of a %s bundle that requires the caller', async ([, policy]) => {
  const { output, errors } = await runBundles({
    core: merge(activator(`async start() { console.log('got ' + await actions.run('zones.ask', { n: 2 })); }`), {
      headers: { 'Export-Package': 'core' },
      files: { 'main/index.ts': 'export const factor = 21;' },
    }),
    zones: merge(
      requiring('core'),
      policy,
      talkative('zones'),
      action('zones.ask', 'return variables.n * factor;', 'main', `import { factor } from 'core';`),
    ),
  });
  expect(output).toEqual(['start zones', 'got 42']);
  expect(await errors()).toEqual([]);
});

test('two bundles can call each other from their start()', async () => {
  const calling = (own: string, other: string) =>
    merge(
      activator(`async start() { console.log(await actions.run('${other}.name')); }`),
      action(`${own}.name`, `return '${own}';`),
    );
  const { output, errors } = await runBundles({ a: calling('a', 'b'), b: calling('b', 'a') });
  expect(output.toSorted()).toEqual(['a', 'b']);
  expect(await errors()).toEqual([]);
});

test('a caller from outside waits until the start() of the handler’s bundle has finished', async () => {
  const slow = activator(`async start() { await new Promise((r) => setTimeout(r, 50)); console.log('ready'); }`);
  const { actions, output } = await runBundles({ a: merge(slow, LAZY, action('a.go', `console.log('go');`)) });
  await Promise.all([actions.run('a.go'), actions.run('a.go')]);
  expect(output).toEqual(['ready', 'go', 'go']);
});

test('an unknown id gets its near matches, and a window’s handler says why it is missing', async () => {
  const { actions } = await runBundles({ a: merge(action('a.convert', ''), action('a.draw', '', 'renderer')) });
  await expect(actions.run('a.convret')).rejects.toThrow('Did you mean "a.convert"?');
  await expect(actions.run('a.draw')).rejects.toThrow('needs the window, and the run is headless');
});

test('a duplicate id is a problem that names both bundles', async () => {
  const { problems } = await runBundles({ 'one.b': action('same', ''), 'two.b': action('same', '') });
  const [problem] = await problems.read();
  expect(problem.code).toBe('duplicate-id');
  expect(problem.message).toMatch(/one\.b.*two\.b|two\.b.*one\.b/s);
});

test('the base class knows its id, and names a missing variable', async () => {
  const { actions } = await runBundles();
  await expect(actions.run('penumbra.runtime.enable')).rejects.toThrow(
    'The action penumbra.runtime.enable needs the variable "id"',
  );
});

test('in the time application, the UI calls Core directly, and Core calls the zones bundle by id', async () => {
  const { actions, preferences } = await runBundles({}, { folder: shippedPlugins() });
  expect(preferences.get('example.time.core.interval')).toBe(10);
  const shown = await actions.run<string>('example.time.ui.showTime');
  expect(Math.abs(new Date(shown.replace(' ', 'T')).getTime() - Date.now())).toBeLessThan(60_000);
  expect(await actions.run('example.time.core.worldTime')).toMatch(/in Core, .*\d\d:\d\d:\d\d in Asia\/Tokyo$/);
  expect(await actions.run('example.time.zones.convert', { at: 0, zone: 'Asia/Tokyo' })).toEqual({
    'Asia/Tokyo': '09:00:00',
  });
});
