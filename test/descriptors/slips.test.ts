import { expect, test } from 'vitest';
import { runBundles } from '../support/platform';
import { attribute, install, itemPoint, requiring, type Specs, textOf } from './support';

test.each<[Specs, RegExp]>([
  [{ a: { headers: { Activator: 'a.A' } } }, /^unknown-header .*Did you mean "Bundle-Activator"/],
  [{ a: { headers: { 'Bundle-ActivationPolicy': 'lasy' } } }, /^unknown-header The policy "lasy".*Write "lazy"/],
  [{ a: itemPoint(attribute('c', 'kind="class"')) }, /^invalid-schema .*kind="class".*Write "java"/],
  [{ a: itemPoint(attribute('c', '', 'requierd')) }, /^invalid-schema .*use="requierd".*Write "required"/],
  [{ 'com.a.log': requiring('com.a.core') }, /is not installed\. Put com\.a\.core into/],
  [{ a: { headers: { 'Bundle-Activator': 'A' }, files: { 'main/A.jsx': '' } } }, /Give main\/A\.jsx one of these/],
])('a slip that would switch something off is named: %j', (specs, expected) => {
  const texts = install(specs).problems.map((one) => `${one.code} ${textOf(one)}`);
  expect(texts).toEqual([expect.stringMatching(expected)]);
});

test.each([
  ['type="number" default="five"', '"default" of <preference> is "five", but must be a number.'],
  ['type="number" default="5" min="one"', '"min" of <preference> is "one", but must be a number.'],
  ['type="number" default="5" min="6"', '"default" of <preference> is "5", but must be at least 6.'],
  ['type="number" default="5" max="4"', '"default" of <preference> is "5", but must be at most 4.'],
  ['type="boolean" default="yes"', '"default" of <preference> is "yes", but must be "true" or "false".'],
  ['type="choice" default="x"', '"default" of <preference> is "x", but must be the value of one of its'],
])('a preference with %s is reported and withheld', async (attributes, message) => {
  const declarations = `<preference id="a.bad" label="Bad" ${attributes}/>
    <preference id="a.good" label="Good" type="number" default="5" min="5" max="5"/>`;
  const { problems, preferences } = await runBundles({
    a: { pluginXml: `<extension point="penumbra.workbench.preferences">${declarations}</extension>` },
  });
  expect(await problems.read()).toMatchObject([
    { code: 'invalid-value', line: 4, message: expect.stringContaining(message) },
  ]);
  expect(preferences.get('a.good')).toBe(5);
  expect(() => preferences.get('a.bad')).toThrow('No bundle declares');
});
