import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, shippedPlugins } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { launchDriven } from '../driver';
import { tab } from '../workbench';
import { formsOf } from './forms';

const XML = `\ufeff<?xml version="1.0"?>
<plugin>
   <!-- Kept, with its place. -->
   <extension
         point='penumbra.workbench.preferences'>
      <preference
            id='old.colour'
            label='%colour'
            type='string'
            default='red'
            own='kept'/>
   </extension>
</plugin>
`.replaceAll('\n', '\r\n');

const old = { files: { 'plugin.xml': XML, 'plugin.properties': '# Texts\ncolour = Colour\n' } };

/** Launches with the bundle `old` beside the shipped ones. No file is open yet. */
async function launchForms(launch) {
  test.slow();
  const driven = await launchDriven(launch, { old }, { plugins: shippedPlugins() });
  const { page, plugins, inMain, errors } = driven;
  await expect(page.getByRole('log')).toBeVisible();
  const read = (path: string) => readFileSync(join(plugins, 'old', path), 'utf8');
  const open = (file: string, options = {}) =>
    inMain(({ workbench }, [path, given]) => workbench.openEditor(path, given), [file, options]);
  const undo = () => page.keyboard.press('ControlOrMeta+Z');
  /** Opens a file of the plug-ins folder in the perspective for development. */
  const develop = async (path: string) => {
    await inMain(({ workbench }) => workbench.showPerspective('penumbra.workbench.develop'));
    await open(join(plugins, path));
    await expect(formsOf(page).editor).toBeVisible();
  };
  const expectNoErrors = async () => {
    expect((await errors()).filter(({ bundle }) => bundle.startsWith('penumbra'))).toEqual([]);
  };
  return { ...driven, read, open, undo, develop, expectNoErrors };
}

test('the forms of a manifest load on demand, change only what they must, and follow the file', async ({ launch }) => {
  const { page, plugins, inMain, read, open, expectNoErrors } = await launchForms(launch);
  const { editor, dialog, field, turnTo, press, saveAll } = formsOf(page);
  const manifest = read('META-INF/MANIFEST.MF');

  await test.step('none of it is loaded until a file is opened from the Plug-ins view', async () => {
    await inMain(({ workbench }) => workbench.showView('penumbra.plugins.view'));
    await page.getByRole('option', { name: /^old / }).click();
    const file = page.getByRole('tree', { name: 'Files' }).getByRole('treeitem', { name: 'MANIFEST.MF' });
    await expect(file).toBeVisible();
    const bundles = await inMain(({ platform }) => platform.read());
    expect(bundles.find(({ id }) => id === 'penumbra.pde')!.state).toBe('resolved');
    await inMain(({ workbench }) => workbench.showPerspective('penumbra.workbench.develop'));
    await tab(page, 'Plug-ins').click();
    await file.dblclick();
    await expect(field('ID')).toHaveValue('old');
    await expectAccessible(page);
  });

  await test.step('what a header cannot hold changes nothing', async () => {
    await field('Version').selectText();
    await page.keyboard.type('2.1-SNAPSHOT');
    await expect(editor).toContainText('Write a version such as');
    await expect(tab(page, 'old')).toBeVisible();
    await field('Version').press('Escape');
    await expect(field('Version')).toHaveValue('1.0.0');
  });

  await test.step('a dependency gets its range, and a problem shows at its entry', async () => {
    await turnTo('Dependencies');
    await press('Plug-in…');
    await dialog.getByRole('option', { name: 'example.time.core' }).click();
    await field('Versions').pressSequentially('[2.0,3)');
    await saveAll();
    expect(read('META-INF/MANIFEST.MF')).toBe(
      `${manifest}Require-Bundle: example.time.core;bundle-version="[2.0,3)"\n`,
    );
    await expect(editor.getByRole('list', { name: 'Problems' })).toContainText('example.time.core');
    await expectAccessible(page);
  });

  await test.step('a change on disk shows in the forms, and a place opens in the source', async () => {
    writeFileSync(join(plugins, 'old/META-INF/MANIFEST.MF'), `${manifest}Import-Package: example.time.core.clock\n`);
    await expect(field('Name')).toHaveValue('example.time.core.clock');
    await open(join(plugins, 'old/META-INF/MANIFEST.MF'), { line: 3, column: 2 });
    await expect(editor).toContainText('Line 3, column 2');
  });
  await expectNoErrors();
});

test('forms and source are one document, of which a form changes only what it must', async ({ launch }) => {
  const { page, inMain, read, undo, develop, expectNoErrors } = await launchForms(launch);
  const { editor, dialog, field, row, source, turnTo, press, saveAll } = formsOf(page);
  await develop('old/META-INF/MANIFEST.MF');
  await expect(field('ID')).toHaveValue('old');

  await test.step('typed text stays text, and a key keeps its place', async () => {
    await turnTo('Extensions');
    await field('point').press('End');
    await page.keyboard.type('.ab');
    await expect(editor).toContainText('No running plug-in declares penumbra.workbench.preferences.ab.');
    // A pause between two keys makes them two steps.
    while (!(await field('point').inputValue()).endsWith('preferences')) await undo();
    await row(/^Colour/).click();
    await expect(field('own')).toHaveValue('kept');
    await field('default').fill(`"it's" <a> &\nmore`);
    await field('Text of label').press('End');
    await page.keyboard.type(' of ink');
    await expect(row(/^Colour of ink/)).toBeVisible();
    await expectAccessible(page);
    await saveAll();
    expect(read('plugin.xml')).toBe(XML.replace('red', '"it&apos;s" &lt;a> &amp;&#10;more'));
    expect(read('plugin.properties')).toBe('# Texts\ncolour = Colour of ink\n');
    await expect.poll(() => inMain(({ preferences }) => preferences.get('old.colour'))).toBe(`"it's" <a> &\nmore`);
  });

  await test.step('one history serves the forms and the source', async () => {
    await turnTo('plugin.xml');
    await source('plugin.xml').press('ControlOrMeta+End');
    await page.keyboard.insertText('&');
    await turnTo('Extensions');
    await expect(editor.getByRole('alert')).toContainText('plugin.xml does not parse');
    await expect(editor.getByRole('button', { name: 'Extension…' })).toHaveCount(0);
    await undo();
    await expect(field('Text of label')).toHaveValue('Colour of ink');
    while ((await field('default').inputValue()) !== 'red') await undo();
    await saveAll();
    expect([read('plugin.xml'), read('plugin.properties')]).toEqual(Object.values(old.files));
  });

  await test.step('an extension and its dependency are one step, and the tree works by keyboard', async () => {
    await press('Extension…');
    await dialog.getByRole('searchbox').fill('time listeners');
    await expectAccessible(page);
    await page.keyboard.press('Enter');
    await expect(field('class')).toBeVisible();
    await editor.getByRole('tree').press('ArrowLeft');
    await page.keyboard.press('Alt+ArrowUp');
    await expect(editor.getByRole('treeitem').first()).toContainText('example.time.core.listener');
    await page.keyboard.press('Delete');
    await expect(row(/example.time.core/)).toHaveCount(0);
    await turnTo('Dependencies');
    await expect(field('Name')).toHaveValue('example.time.core');
    for (let step = 0; step < 3; step++) await undo();
    await expect(editor).toContainText('This plug-in needs no other');
    await expect(tab(page, 'old')).toBeVisible();
  });
  await expectNoErrors();
});

test("forms edit a schema, and only show the platform's own descriptors", async ({ launch }) => {
  const { page, inMain, open, develop, expectNoErrors } = await launchForms(launch);
  const { editor, dialog, field, choice, row, turnTo, press, answer, saveAll } = formsOf(page);

  await test.step('a schema gets a choice with its occurrences, and an enumeration', async () => {
    await develop('example.time.core/schema/listener.exsd');
    await row(/^listener$/).click();
    await press('Choice');
    await field('At least').fill('0');
    await editor.getByRole('checkbox', { name: 'Unbounded' }).check();
    await editor.getByRole('group', { name: 'Add inside' }).getByRole('button', { name: 'Element…' }).click();
    await dialog.getByRole('option', { name: 'New element…' }).click();
    await answer({ 'New element': 'zone' });
    await press('Attribute…');
    await answer({ 'New attribute': 'side' });
    await field('Allowed values').pressSequentially('east\nwest');
    await choice('Use').selectOption('Required');
    await expectAccessible(page);
    await turnTo('Overview');
    await field('Description').fill('Hears <all> & more');
    await saveAll();
    await expect
      .poll(() => inMain(({ platform }) => platform.getSchema('example.time.core.listener')))
      .toMatchObject({
        description: 'Hears <all> & more',
        elements: [
          {},
          { children: ['zone'] },
          { attributes: [{ name: 'side', required: true, values: ['east', 'west'] }] },
        ],
      });
  });

  await test.step("the platform's own descriptors can only be read", async () => {
    await open(join(REPOSITORY, 'platform/penumbra.pde/plugin.xml'));
    await expect(field('point')).not.toBeEditable();
    await expect(editor.getByRole('button', { name: 'Remove' })).toBeDisabled();
  });
  await expectNoErrors();
});
