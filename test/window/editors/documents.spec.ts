import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, REPOSITORY, tempFolder, writeBundle, writeFiles } from '../../support/bundles';
import { expect, QUIET_FLAGS, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { launchDriven } from '../driver';
import { dragIn, menuEntry, notifications, runCommand, stacks, tab } from '../workbench';
import { answerDialogs, button, field, MEMO, memo, read, type } from './editing';

/** Launches with a.memo open and focused, in a folder that also has these files. */
async function launchWithMemo(launch, others: Files) {
  const folder = writeFiles(tempFolder(), { 'a.memo': '\ufeffone\r\ntwo\r\n', ...others });
  const a = join(folder, 'a.memo');
  const driven = await launchDriven(launch, { memo }, { args: [`--open=${a}`] });
  const { page, inMain } = driven;
  const open = (name: string) => inMain(({ workbench }, path) => workbench.openEditor(path), join(folder, name));
  const press = (key: string) => page.keyboard.press(`ControlOrMeta+${key}`);
  await expect(field(page)).toHaveValue('one\ntwo\n');
  await expect(field(page)).toBeFocused();
  return { ...driven, folder, a, open, press };
}

const IN_LATIN_1 = { 'old.MEMO': Buffer.from('caf\xe9', 'latin1') };

test('a ten-line editor saves, undoes, and meets changes on disk and failed saves', async ({ launch }) => {
  const { page, errors, folder, a, open, press } = await launchWithMemo(launch, IN_LATIN_1);

  // Typing marks the tab, and saving keeps the form.
  await type(page, 'three');
  await expect(tab(page, 'a.memo, unsaved')).toBeVisible();
  await press('Z');
  await expect(field(page)).toHaveValue('one\ntwo\n');
  await expect(tab(page, 'a.memo')).toBeVisible();
  await press('Shift+Z');
  await press('S');
  await expect.poll(() => read(a)).toBe('\ufeffone\r\ntwo\r\nthree');
  await expect(tab(page, 'a.memo')).toBeVisible();

  // A change on disk is taken if clean, and asked about if dirty.
  writeFileSync(a, 'theirs');
  await expect(field(page)).toHaveValue('theirs');
  await type(page, ' mine');
  writeFileSync(a, 'theirs again');
  await expect(button(page, 'Keep My Changes')).toBeVisible();
  await expectAccessible(page);
  await press('S');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  expect(read(a)).toBe('theirs again');
  await button(page, 'Reload from Disk').click();
  await expect(field(page)).toHaveValue('theirs again');
  await press('Z');
  await expect(field(page)).toHaveValue('theirs mine');
  writeFileSync(a, 'a third time');
  await button(page, 'Keep My Changes').click();
  await expect(button(page, 'Keep My Changes')).toBeHidden();
  await press('S');
  await expect.poll(() => read(a)).toBe('theirs mine');
  writeFileSync(a, Buffer.alloc(9));
  await expect(page.getByText('a.memo can no longer be read: it is not text')).toBeVisible();
  rmSync(a);
  await button(page, 'Save It Again').click();
  await expect(tab(page, 'a.memo')).toBeVisible();
  expect(read(a)).toBe('theirs mine');

  // A save that cannot be made loses nothing.
  chmodSync(a, 0o444);
  await type(page, '!');
  await press('S');
  await expect(notifications(page)).toContainText('a.memo was not saved: it is read-only');
  chmodSync(a, 0o644);
  await open('old.MEMO');
  await type(page, ' 日');
  await runCommand(page, 'Save All');
  await expect(notifications(page)).toContainText('line 1 has "日"');
  expect([read(a), readFileSync(join(folder, 'old.MEMO'), 'latin1')]).toEqual(['theirs mine!', 'caf\xe9']);
  await button(page, 'Save in UTF-8').click();
  await button(page, 'Convert').click();
  await expect.poll(() => read(join(folder, 'old.MEMO'))).toBe('café 日');
  expect(await errors()).toEqual([]);
});

test('documents are closed, made and opened in each way that the workbench has', async ({ launch }) => {
  const { app, page, errors, data, folder, open, press } = await launchWithMemo(launch, {
    'old.MEMO': 'café 日',
    'dropped.memo': 'dropped',
    'second.memo': 'second',
    'picture.memo': Buffer.from([0x89, 0x50, 0, 0, 1]),
  });
  await open('old.MEMO');
  await expect(field(page)).toHaveValue('café 日');

  await test.step('every way of closing a dirty tab asks', async () => {
    await type(page, '?');
    const dirty = tab(page, 'old.MEMO, unsaved');
    const closers = [() => press('W'), () => dirty.press('Delete'), () => dirty.click({ button: 'middle' })];
    for (const close of closers) {
      await close();
      await button(page, 'Cancel').click();
    }
    await press('W');
    await button(page, "Don't Save").click();
    await expect(dirty).toBeHidden();
    await menuEntry(app, ['File', 'Open Recent', join(folder, 'old.MEMO')], true);
    await expect(field(page)).toHaveValue('café 日');
    await type(page, '?');
    await runCommand(page, 'Revert');
    await expect(field(page)).toHaveValue('café 日');
  });

  await test.step('a new document gets its file on saving', async () => {
    await runCommand(page, 'Memo (Untitled.memo)');
    await expect(field(page)).toHaveValue('');
    await type(page, 'fresh');
    await answerDialogs(app, join(folder, 'new.memo'));
    await press('S');
    await expect(tab(page, 'new.memo')).toBeVisible();
    await type(page, 'er');
    await press('W');
    await button(page, 'Save').click();
    await expect(tab(page, 'new.memo')).toBeHidden();
    await press('O');
    await expect(field(page)).toHaveValue('fresher');
  });

  await test.step('files come by a drop and by a second launch, and bad ones are refused', async () => {
    const drop = await dragIn(page, [join(folder, 'dropped.memo')]);
    await drop();
    await expect(field(page)).toHaveValue('dropped');
    const flags = [REPOSITORY, `--data=${data}`, '--no-sandbox', ...QUIET_FLAGS, 'second.memo'];
    await once(spawn(process.env.TEST_ELECTRON!, flags, { cwd: folder, stdio: 'ignore' }), 'exit');
    await expect(field(page)).toHaveValue('second');
    await expect(open('picture.memo')).rejects.toThrow('picture.memo cannot be opened: it is not text');
    await expect(open('missing.memo')).rejects.toThrow('there is no file');
    expect((await stacks(page))[0]).toBe('a.memo, old.MEMO, new.memo, dropped.memo, second.memo*');
  });
  expect(await errors()).toEqual([]);
});

test('unsaved work and the layout outlive the bundle, the page and the application', async ({ launch }) => {
  const folder = writeFiles(tempFolder(), { 'a.memo': 'a', 'b.memo': 'b' });
  const first = await launchDriven(launch, { memo });
  const { page, plugins, data } = first;
  await expect(tab(page, 'Console')).toBeVisible();
  const bare = await stacks(page);
  for (const name of ['a.memo', 'b.memo']) {
    await first.inMain(({ workbench }, path) => workbench.openEditor(path), join(folder, name));
    await expect(field(page)).toHaveValue(name[0]);
    await type(page, '1');
  }
  await runCommand(page, 'Move View Right');
  const split = ['a.memo, unsaved*', 'b.memo, unsaved*', ...bare];
  await expect.poll(() => stacks(page)).toEqual(split);

  writeFiles(join(plugins, 'memo'), { 'renderer/Memo.tsx': MEMO.replace('return', 'throw new Error("broken");') });
  await expect(page.getByText('Memo failed')).toHaveCount(2);
  rmSync(join(plugins, 'memo'), { recursive: true });
  await expect(page.getByText('Your unsaved changes are kept')).toHaveCount(2);
  await expectAccessible(page);
  writeBundle(plugins, 'memo', memo);
  await expect(field(page)).toHaveValue('b1');
  await type(page, '2');
  await page.reload();
  await expect(field(page)).toHaveValue('b12');
  await type(page, '3');
  await first.app.close();

  writeFileSync(join(folder, 'a.memo'), 'meanwhile');
  const second = await launchDriven(launch, {}, { plugins, data });
  await expect(field(second.page)).toHaveValue('b123');
  await expect(second.page.getByText('a.memo has changed on disk')).toBeVisible();
  expect(await stacks(second.page)).toEqual(split);
  await second.inMain(({ workbench }) => workbench.showPerspective('penumbra.workbench.develop'));
  await expect.poll(() => stacks(second.page)).toContain('a.memo, unsaved*, b.memo, unsaved');
  await second.inMain(({ workbench }) => workbench.showPerspective('penumbra.workbench.overview'));
  for (const name of ['a', 'b']) {
    await tab(second.page, `${name}.memo, unsaved`).click({ button: 'middle' });
    await button(second.page, "Don't Save").click();
  }
  await expect.poll(() => stacks(second.page)).toEqual(bare);
  expect([read(join(folder, 'a.memo')), read(join(folder, 'b.memo'))]).toEqual(['meanwhile', 'b']);
});
