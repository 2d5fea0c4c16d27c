import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeBundle } from '../support/bundles';
import { keepInMainProcess, runBundles } from '../support/platform';
import { activator, merge, point, talkative } from '../support/specs';

const extending = (elements: string, files = {}) => ({
  pluginXml: `<extension point="core.p" id="e">${elements}</extension>`,
  files,
});

test('elements come by bundle id and then by document, with their children and text', async () => {
  const { registry } = await runBundles({
    z: extending('<item id="z1"/>'),
    core: point('p'),
    a: extending('<item id="a1"><note> hello </note></item><item id="a2"/>'),
  });
  const elements = registry.getConfigurationElementsFor('core.p');
  expect(elements.map((element) => element.getAttribute('id'))).toEqual(['a1', 'a2', 'z1']);
  expect(elements[0].getChildren('note')[0].value).toBe('hello');
  expect(elements[0].getAttribute('constructor')).toBeUndefined();
  expect(registry.getExtension('z.e')?.contributor).toBe('z');
  expect(registry.getExtensionPoint('core.p')).toEqual({ id: 'core.p', label: 'p', contributor: 'core' });
});

test('an extension waits for its point, and listeners hear of it coming and going', async () => {
  const { registry, folder, refresh } = await runBundles({ a: extending('<item/>') });
  const heard: string[] = [];
  registry.onChange(({ added, removed }) => heard.push(`+${added.length} -${removed.length}`), 'core.p');
  expect(registry.getExtensions('core.p')).toEqual([]);
  expect(registry.getExtensionsOf('a')).toHaveLength(1);
  writeBundle(folder, 'core', point('p'));
  await refresh();
  const [element] = registry.getConfigurationElementsFor('core.p');
  rmSync(join(folder, 'core'), { recursive: true });
  await refresh();
  expect(heard).toEqual(['+1 -0', '+0 -1']);
  expect(element.name).toBe('item');
});

test('quitting is not taken for the removal of bundles', async () => {
  const watching = activator(`start() { registry.onChange(() => console.log('changed')); }
    stop() { return new Promise((resolve) => setTimeout(resolve, 50)); }`);
  const { output, stop } = await runBundles({
    core: point('p'),
    a: merge(talkative('a'), extending('<item/>')),
    watching,
  });
  await stop();
  expect(output).toEqual(['start a', 'stop a']);
});

test('every form of naming a class makes an object, with its initialisation data', async () => {
  // A proxy has no fields.
  keepInMainProcess();
  const files = {
    'main/Thing.ts': `export class Thing { setInitializationData(element, name, data) { this.seen = [element.name, name, data]; } }`,
    'main/Plain.js': `module.exports = class { seen = 'commonjs'; };`,
    'main/Factory.ts': `export default class { setInitializationData(e, n, data) { this.data = data; } create() { return { seen: 'made ' + this.data }; } }`,
  };
  const elements = `
    <attribute class="Thing"/> <data class="a.Thing: x:y"/> <other class="b/b.Other"/> <text>Thing:t</text>
    <child><class class="Thing"><parameter name="k" value="v"/></class></child>
    <plain class="Plain"/> <factory class="Factory:f"/>`;
  const { registry } = await runBundles({
    core: point('p'),
    a: extending(elements, files),
    b: { files: { 'main/Other.ts': `export class Other { seen = 'in b'; }` } },
  });
  const made = registry
    .getConfigurationElementsFor('core.p')
    .map(
      async (element) => (await element.createExecutableExtension(element.name === 'text' ? undefined : 'class')).seen,
    );
  expect(await Promise.all(made)).toEqual([
    ['attribute', 'class', undefined],
    ['data', 'class', 'x:y'],
    'in b',
    ['text', undefined, 't'],
    ['child', 'class', { k: 'v' }],
    'commonjs',
    'made f',
  ]);
});

test('a class that cannot be made says why', async () => {
  const files = { 'main/Empty.ts': 'export const other = 1;', 'main/Value.ts': 'export const Value = 1;' };
  const elements = '<a/><b class="Missing"/><c class="Empty"/><d class="Value"/><e class="cor/X"/>';
  const { registry } = await runBundles({ core: point('p'), a: extending(elements, files) });
  const failures = registry
    .getConfigurationElementsFor('core.p')
    .map((element) => element.createExecutableExtension('class').catch((error) => error.message));
  expect(await Promise.all(failures)).toEqual([
    expect.stringMatching(/<a> at .*plugin\.xml:4 names no class/),
    expect.stringContaining('main/Missing'),
    expect.stringContaining('exports neither Empty nor a default'),
    expect.stringMatching(/^Value is not a class \(.*plugin\.xml:4\)/),
    'The bundle cor is not running. Did you mean "core"?',
  ]);
});

test('asking for a point that looks mistyped is warned of once, and asking for an absent one is not', async () => {
  const { registry, log } = await runBundles({ core: { pluginXml: '<extension-point id="shapes" name="Shapes"/>' } });
  for (const id of ['core.shapse', 'core.shapse', 'optional.colours']) registry.getConfigurationElementsFor(id);
  expect((await log.read()).map(({ message }) => message)).toEqual([
    'It asks for core.shapse, which no bundle declares. Did you mean "core.shapes"?',
  ]);
});
