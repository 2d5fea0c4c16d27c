import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { action, merge } from '../support/specs';
import { expect, test } from '../support/window';
import { expectAccessible } from './accessibility';
import { launchDriven } from './driver';
import { menuEntry, notifications, panel, runCommand, statusBar } from './workbench';

const menu = (page: Page) => page.getByRole('menu').first();
const items = (page: Page) => menu(page).locator('[role^=menuitem] .pn-truncate');

const LIST = `import { useState } from 'react';
import { useCommand, usePublishSelection } from 'penumbra-rcp/react';
export function List() {
  const [fruit, setFruit] = useState();
  const [said, say] = useState('');
  usePublishSelection(fruit && { kind: 'fruit', items: [{ name: fruit }] });
  useCommand('penumbra.workbench.copy', ({ selection }) => say('copied ' + selection.items[0].name), { enabled: !!fruit });
  useCommand('list.pele', () => {});
  useCommand('list.peel', ({ how = 'somehow' }) => say('peeled ' + how));
  return <>
    {['Apple', 'Pear'].map((name) => <button key={name} onFocus={() => setFruit(name)}>{name}</button>)}
    <input aria-label="Note" /> <textarea aria-label="Story" /> <output>{said}</output>
  </>;
}`;

const FORM = `export const Form = ({ input, close }) => <footer>
  <button onClick={() => close()}>No</button> <button data-autofocus onClick={() => close(input * 2)}>Double</button>
</footer>;`;

const list = {
  pluginXml: `
    <extension point="penumbra.workbench.views">
      <view id="list" name="List" class="list.List" open="true" relative="penumbra.console.view" relationship="right"/>
    </extension>
    <extension point="penumbra.workbench.commands">
      <command id="list.peel" label="Peel" key="P" when="view == list and selection.kind == fruit" menu="Fruit"/>
    </extension>
    <extension point="penumbra.workbench.menus">
      <contextMenu in="list">
        <item command="penumbra.workbench.copy" group="edit"/>
        <menu label="Prepare"><item command="list.peel" label="Thinly"><variable name="how" value="thinly"/></item></menu>
      </contextMenu>
      <toolbar in="list"><item command="list.peel"/></toolbar>
    </extension>`,
  files: { 'renderer/List.tsx': LIST },
};

const guest = merge(action('guest.eat', `console.log('ate ' + variables.selection.items[0].name);`), {
  pluginXml: `
    <extension point="penumbra.workbench.commands">
      <handler command="penumbra.workbench.delete" action="guest.eat" when="selection.kind == fruit"/>
      <command id="guest.old" label="Old" action="guest.eat" key="Mod+Shift+Y"/>
    </extension>
    <extension point="penumbra.workbench.menus">
      <contextMenu><item command="penumbra.workbench.delete" group="edit" when="selection.name =~ a*"/></contextMenu>
      <statusBar><item label="Mood: \${driver.mood}" when="driver.mood"/></statusBar>
      <toolbar><item command="view:list" checked="view == list"/></toolbar>
    </extension>`,
});

/** Launches with both bundles, and waits for the List view, in which nothing is selected yet. */
async function launchList(launch) {
  const driven = await launchDriven(launch, { list, guest });
  const { page, inMain, errors } = driven;
  const view = panel(page, 'List');
  const peel = page.getByRole('toolbar', { name: 'Toolbar of List' }).getByRole('button', { name: 'Peel' });
  await expect(view.getByText('Pear')).toBeVisible();
  await expect(peel).toBeDisabled();
  const expectOnlyTheSlip = async () => {
    const slip = 'useCommand() names "list.pele", which no bundle declares. Did you mean "list.peel"?';
    expect(new Set((await errors()).map(({ message }) => message))).toEqual(new Set([slip]));
    expect(await inMain(({ problems }) => problems.read())).toEqual([]);
  };
  return { ...driven, view, said: view.getByRole('status'), expectOnlyTheSlip };
}

test('context menus and keys follow the selection and the focus', async ({ launch }) => {
  const { app, page, view, said, linesOf, expectOnlyTheSlip } = await launchList(launch);

  await test.step('a context menu has the items whose conditions hold, from every bundle', async () => {
    await view.getByText('Pear').click({ button: 'right' });
    await expect(items(page)).toHaveText(['Copy', 'Prepare']);
    await page.keyboard.press('Escape');
    await expect(view.getByText('Pear')).toBeFocused();
    await page.keyboard.press('Shift+Tab');
    await page.keyboard.press('Shift+F10');
    await expect(items(page)).toHaveText(['Copy', 'Delete', 'Prepare']);
    for (const key of ['End', 'ArrowRight']) await page.keyboard.press(key);
    await expect(page.getByRole('menuitem', { name: 'Thinly' })).toBeFocused();
    await expectAccessible(page);
    await page.keyboard.press('Enter');
    await expect(said).toHaveText('peeled thinly');
    await expect(page.getByRole('button', { name: 'List', exact: true })).toHaveAttribute('aria-pressed', 'true');
  });

  await test.step('plain keys and Copy run commands, but not in a text field or for an input method', async () => {
    const session = await page.context().newCDPSession(page);
    const press = (key: string, code: string, windowsVirtualKeyCode: number, modifiers = 0) =>
      session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, code, windowsVirtualKeyCode, modifiers });
    await press('с', 'KeyC', 67, 2);
    await expect(said).toHaveText('copied Apple');
    await press('p', 'KeyP', 229);
    await page.keyboard.press('Delete');
    await expect.poll(() => linesOf('guest')).toEqual(['ate Apple']);
    await expect(said).toHaveText('copied Apple');
    await page.keyboard.press('p');
    await expect(said).toHaveText('peeled somehow');

    const note = view.getByLabel('Note');
    await note.pressSequentially('xpip');
    for (const key of ['Home', 'Delete', 'Shift+End', 'Control+C', 'End']) await page.keyboard.press(key);
    // The system's menu is out of Playwright's reach.
    await app.evaluate(({ Menu }) => {
      Menu.prototype.popup = function ({ window } = {}) {
        this.items
          .find(({ role, enabled }) => role === 'paste' && enabled)!
          .click(undefined, window, window!.webContents);
      };
    });
    await page.keyboard.press('Shift+F10');
    await expect(note).toHaveValue('pippip');
    const story = view.getByLabel('Story');
    await story.fill('a ');
    await page.keyboard.press('Shift+F10');
    await expect(items(page)).toHaveText(['Cut', 'Paste', 'Select All', 'Copy', 'Delete', 'Prepare']);
    await menu(page).getByText('Paste').click();
    await expect(story).toHaveValue('a pip');
    await expect(said).toHaveText('peeled somehow');
    expect(await linesOf('guest')).toEqual(['ate Apple']);
  });
  await expectOnlyTheSlip();
});

test('the menu bar follows the context, and the user can change a key', async ({ launch }) => {
  const { app, page, plugins, data, view, said, inMain, linesOf, expectOnlyTheSlip } = await launchList(launch);

  await test.step("the menu bar's Copy goes to the view, and a command is disabled outside its context", async () => {
    await view.getByText('Pear').click();
    await expect(async () => {
      await menuEntry(app, ['Edit', 'Copy'], true);
      await expect(said).toHaveText('copied Pear', { timeout: 500 });
    }).toPass();
    // A bundle's key comes before one that the platform has added beside its first.
    await page.keyboard.press('Control+Shift+Y');
    await expect.poll(() => linesOf('guest')).toEqual(['ate Pear']);
    await page.getByRole('log').click();
    await expect(inMain(({ workbench }) => workbench.runCommand('list.peel'))).rejects.toThrow('is disabled');
    await expect(inMain(({ workbench }) => workbench.runCommand('list.pel'))).rejects.toThrow('mean "list.peel"?');
    await expect.poll(async () => (await menuEntry(app, ['Fruit', 'Peel'])).enabled).toBe(false);
  });

  await test.step('a changed key and a context key of the main side outlive the page', async () => {
    await inMain(({ workbench }) => workbench.setContext('driver.mood', '<b>fine</b>'));
    await runCommand(page, 'Change Keys…');
    await page.keyboard.type('Peel\n');
    await page.keyboard.press('Control+V');
    await expect(page.getByText('That key belongs to “Paste”')).toBeVisible();
    await expectAccessible(page);
    for (const key of ['K', 'Enter']) await page.keyboard.press(key);
    await expect(page.getByRole('option', { name: 'Peel' })).toHaveText('PeelchangedK');
    await expect
      .poll(() => JSON.parse(readFileSync(join(data, 'keys.json'), 'utf8')))
      .toEqual({ version: 1, value: { 'list.peel': 'K' } });
    await page.reload();
    await expect(statusBar(page)).toContainText('Mood: <b>fine</b>');
    await view.getByText('Pear').click();
    await page.keyboard.press('p');
    await expect(said).toHaveText('');
    await page.keyboard.press('k');
    await expect(said).toHaveText('peeled somehow');
  });

  await expectOnlyTheSlip();
  rmSync(join(plugins, 'driver'), { recursive: true });
  await expect(statusBar(page)).not.toContainText('Mood');
  rmSync(join(plugins, 'guest'), { recursive: true });
  await expect(page.getByRole('toolbar', { name: 'Main toolbar' })).toBeHidden();
});

test('dialogs give their answers to the main side, and end with their bundle or their page', async ({ launch }) => {
  const asker = merge(action('asker.form', `return workbench.showDialog('A form', variables.name, 21);`), {
    files: {
      'renderer/Form.tsx': FORM,
      'renderer/Broken.tsx': `export function Broken() { throw new Error('no ink'); }`,
    },
  });
  const apart = merge(action('apart.ask', `return workbench.confirm('From afar?');`), {
    headers: { 'Penumbra-Process': 'own' },
  });
  const { page, plugins, inMain, run, errors } = await launchDriven(launch, { asker, apart });
  const answer = async <Result>(name: string, asking: Promise<Result>, ...keys: string[]) => {
    await expect(page.getByRole('dialog', { name }).locator(':focus')).toBeVisible();
    for (const key of keys) await page.keyboard.press(key);
    return asking;
  };

  const go = inMain(({ workbench }) => workbench.confirm('Go?'));
  expect(await answer('Go?', go, 'Enter')).toBe(true);
  expect(await answer('From afar?', run('apart.ask'), 'Enter')).toBe(true);
  const wipe = inMain(({ workbench }) => workbench.confirm('Wipe?', { destructive: true }));
  expect(await answer('Wipe?', wipe, 'Enter')).toBe(false);
  const pick = inMain(({ workbench }) => workbench.pick('Fruit', ['Pear', { label: 'Plum', detail: 'ripe', id: 7 }]));
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText(['Pear', 'Plumripe']);
  await expectAccessible(page);
  expect(await answer('Fruit', pick, 'l', 'Enter')).toEqual({ label: 'Plum', detail: 'ripe', id: 7 });

  const name = inMain(({ workbench }) =>
    workbench.prompt('Name', { value: 'a', validate: (text) => (text === 'a' ? 'Taken.' : undefined) }),
  );
  await answer('Name', Promise.resolve(), 'Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toHaveText('Taken.');
  await expectAccessible(page);
  expect(await answer('Name', name, 'b', 'Enter')).toBe('b');

  const form = run('asker.form', { name: 'asker.Form' });
  await expect(page.getByRole('button', { name: 'Double' })).toBeFocused();
  expect(await answer('A form', form, 'Enter')).toBe(42);
  await expect(run('asker.form', { name: 'asker.Broken' })).rejects.toThrow('no ink');
  await expect(run('asker.form', { name: 'asker.Fom' })).rejects.toThrow('asker.Fom');
  await expect(page.getByRole('dialog')).toBeHidden();

  const lost = inMain(({ workbench }) => workbench.prompt('Lost'));
  await answer('Lost', Promise.resolve());
  await page.reload();
  expect(await lost).toBeUndefined();

  const orphan = run('asker.form', { name: 'asker.Form' });
  await answer('A form', Promise.resolve());
  rmSync(join(plugins, 'asker'), { recursive: true });
  expect(await orphan).toBeUndefined();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(notifications(page).getByRole('alert')).toHaveCount(0);
  expect(await errors()).toEqual([]);
});
