import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { tempFolder, writeFiles } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { launchDriven } from '../driver';
import { tab } from '../workbench';
import { button, field, memo, type } from './editing';

test('the status bar marks a guessed encoding, and reopens and saves in another', async ({ launch }) => {
  const file = join(writeFiles(tempFolder(), { 'a.memo': iconv.encode('я\r\n', 'windows-1251') }), 'a.memo');
  const { page, errors } = await launchDriven(launch, { memo }, { args: [`--open=${file}`] });
  const choose = async (item: string, ...options: string[]) => {
    await button(page, item).click();
    for (const name of options) await page.getByRole('option', { name }).click();
  };
  await expect(button(page, 'Line endings: CRLF')).toBeVisible();
  await expectAccessible(page);
  await choose('Encoding: Windows-1252 (guessed)', 'Reopen With', 'Windows-1251');
  await expect(field(page)).toHaveValue('я\n');
  await choose('Encoding: Windows-1251', 'Save With', 'UTF-8 with BOM');
  await expect(button(page, 'Encoding: UTF-8 with BOM')).toBeVisible();
  await choose('Line endings: CRLF', 'Linux');
  await expect.poll(() => readFileSync(file, 'utf8')).toBe('\ufeffя\n');
  expect(await errors()).toEqual([]);
});

test('neither an input method nor the middle button leaves text that the user did not ask for', async ({ launch }) => {
  const folder = writeFiles(tempFolder(), { 'a.txt': 'a', 'b.memo': 'b' });
  const args = ['a.txt', 'b.memo'].map((name) => `--open=${join(folder, name)}`);
  const { page } = await launchDriven(launch, { memo }, { args });
  const session = await page.context().newCDPSession(page);
  const compose = async () => {
    for (const text of ['t', 'と', 'とうk', 'とうきょう']) {
      await session.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
    }
    await session.send('Input.insertText', { text: '東京' });
  };
  await type(page, '');
  await compose();
  await expect(field(page)).toHaveValue('b東京');
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(field(page)).toHaveValue('b');

  const text = page.getByLabel('Text of a.txt');
  await tab(page, 'a.txt').click();
  await text.press('End');
  // On Linux, selecting a text offers it to the middle button.
  await text.press('Shift+Home');
  await text.press('End');
  await tab(page, 'b.memo').click();
  await tab(page, 'b.memo').click({ button: 'middle', delay: 100 });
  await expect(tab(page, 'b.memo')).toBeHidden();
  await text.press('End');
  await compose();
  await expect(text).toHaveText('a東京');
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(text).toHaveText('a');
});
