import { join } from 'node:path';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { launchEditing, press } from './text';

const SHAPES = `<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <annotation><documentation>Things to draw.</documentation></annotation>
  <element name="extension"><complexType><sequence><element ref="shape" maxOccurs="unbounded"/></sequence></complexType></element>
  <element name="shape">
    <annotation><documentation>One &lt;b&gt;shape&lt;/b&gt;.</documentation></annotation>
    <complexType>
      <attribute name="class" use="required"><annotation><appinfo><meta.attribute kind="java"/></appinfo></annotation></attribute>
      <attribute name="fill">
        <annotation><documentation>How the inside is painted.</documentation></annotation>
        <simpleType><restriction base="string"><enumeration value="solid"/><enumeration value="hatched"/></restriction></simpleType>
      </attribute>
      <attribute name="view">
        <annotation><appinfo><meta.attribute kind="identifier" basedOn="penumbra.workbench.views/view/@id"/></appinfo></annotation>
      </attribute>
    </complexType>
  </element>
</schema>`;

const BUNDLES = {
  'acme.core': {
    headers: { 'Bundle-Version': '2.1.0', 'Export-Package': 'acme.core.api' },
    pluginXml: '<plugin>\n</plugin>\n',
    files: { 'schema/shapes.exsd': SHAPES, 'common/api.ts': 'export {};' },
  },
  'acme.ui': {
    pluginXml: '<plugin>\n</plugin>\n',
    files: { 'main/Circle.ts': 'export class Circle {}', 'common/tools/index.ts': 'export {};' },
  },
};

/** Launches with both bundles, and gives ways to complete and to hover. */
async function launchAssisted(launch) {
  const editing = await launchEditing(launch, BUNDLES);
  const { page, editor, text } = editing;
  const list = page.getByRole('listbox', { name: 'Completions' });
  const about = editor.locator('.cm-tooltip-hover');
  const expectChoices = (labels: string[]) => expect(list.locator('.cm-completionLabel')).toHaveText(labels);
  const choose = (label: string) => list.getByText(label, { exact: true }).click();
  const hover = async (word: string) => {
    await page.mouse.move(0, 0);
    await expect(about).toHaveCount(0);
    await text.getByText(word).first().hover();
  };
  return { ...editing, list, about, expectChoices, choose, hover };
}

/** Writes the point acme.core.shapes by completion, saves it, and waits until the registry has it. */
async function declareShapes(assisted: Awaited<ReturnType<typeof launchAssisted>>) {
  const { page, plugins, inMain, open, expectText, expectChoices, choose } = assisted;
  const core = join(plugins, 'acme.core', 'plugin.xml');
  await open(core, 1, 9);
  await page.keyboard.type('\n<');
  await expectChoices(['extension', 'extension-point']);
  await choose('extension-point');
  await page.keyboard.type('shapes');
  await press(page, 'Tab');
  await page.keyboard.type('Shapes');
  await press(page, 'Escape', 'ArrowRight');
  await page.keyboard.type(' sch');
  await choose('schema');
  await expectChoices(['schema/shapes.exsd']);
  await choose('schema/shapes.exsd');
  await expectText(
    core,
    '<plugin>\n  <extension-point id="shapes" name="Shapes" schema="schema/shapes.exsd"/>\n</plugin>\n',
  );
  await press(page, 'Mod+s');
  await expect.poll(() => inMain(({ registry }) => registry.getExtensionPoint('acme.core.shapes'))).toBeDefined();
}

test('plugin.xml is written by completion from the live registry, and explained on hovering', async ({ launch }) => {
  const assisted = await launchAssisted(launch);
  const { page, plugins, inMain, open, editor, expectText, errors } = assisted;
  const { list, about, expectChoices, choose, hover } = assisted;

  await test.step('a point that has just been saved is offered to another bundle', async () => {
    await declareShapes(assisted);
    await open(join(plugins, 'acme.ui', 'plugin.xml'), 1, 9);
    await page.keyboard.type('\n<');
    await choose('extension');
    await expect(list).toContainText('penumbra.workbench.views');
    await page.keyboard.type('acme.c');
    await expectChoices(['acme.core.shapes']);
    await expect(editor.locator('.cm-completionInfo')).toContainText('Things to draw.');
    await expectAccessible(page);
    await press(page, 'Enter', 'Tab');
  });

  await test.step('elements, attributes, classes, enumerations and ids come from its schema', async () => {
    await page.keyboard.type('<');
    await expectChoices(['shape']);
    await choose('shape');
    await expectChoices(['acme.ui.Circle']);
    await choose('acme.ui.Circle');
    await press(page, 'ArrowRight', 'Space', 'Control+Space');
    await expectChoices(['fill', 'view']);
    await choose('fill');
    await expectChoices(['hatched', 'solid']);
    await choose('solid');
    await press(page, 'Tab');
    await page.keyboard.type(' view="penumbra.log');
    await choose('penumbra.log.view');
    const shape = '<shape class="acme.ui.Circle" fill="solid" view="penumbra.log.view"/>';
    const xml = `<plugin>\n  <extension point="acme.core.shapes">\n    ${shape}\n  </extension>\n</plugin>\n`;
    await expectText(join(plugins, 'acme.ui', 'plugin.xml'), xml);
    await press(page, 'Mod+s');
    await expect.poll(() => inMain(({ registry }) => registry.getExtensions('acme.core.shapes').length)).toBe(1);
  });

  await test.step('hovering explains each of them, as text', async () => {
    await hover('fill');
    await expect(about).toContainText('How the inside is painted.\nOne of: solid, hatched');
    await expectAccessible(page);
    await hover('acme.ui.Circle');
    await expect(about).toHaveText('main/Circle.ts');
    await page.mouse.move(0, 0);
    await open(join(plugins, 'acme.ui', 'plugin.xml'), 3, 7);
    await press(page, 'F2');
    await expect(about).toContainText(/^One .*shape/);
    await expect(about.locator('b')).toHaveCount(0);
  });
  expect(await errors()).toEqual([]);
});

test('a manifest is offered headers, bundles, versions and packages, and explains them', async ({ launch }) => {
  const { page, plugins, open, text, errors, about, choose, hover } = await launchAssisted(launch);
  const manifest = join(plugins, 'acme.ui', 'META-INF', 'MANIFEST.MF');
  await open(manifest, 5);
  for (const [typed, ...chosen] of [
    ['Req', 'Require-Bundle', 'acme.core'],
    [';', 'bundle-version="2.1.0"'],
    [',\npenumbra.w', 'penumbra.workbench'],
    ['\nImp', 'Import-Package', 'acme.core.api'],
    ['\nExp', 'Export-Package', 'acme.ui.tools'],
    ['\nBundle-Act', 'Bundle-Activator', 'acme.ui.Circle'],
  ]) {
    await page.keyboard.type(typed!);
    for (const label of chosen) await choose(label);
  }
  expect((await text.innerText()).split('\n').slice(4, 9)).toEqual([
    'Require-Bundle: acme.core;bundle-version="2.1.0",',
    ' penumbra.workbench',
    'Import-Package: acme.core.api',
    'Export-Package: acme.ui.tools',
    'Bundle-Activator: acme.ui.Circle',
  ]);
  await hover('Import-Package');
  await expect(about).toContainText('The packages that this bundle needs');
  await page.mouse.move(0, 0);
  await open(manifest, 5, 20);
  await press(page, 'F2');
  await expect(about).toContainText('It exports acme.core.api.');
  expect(await errors()).toEqual([]);
});
