import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { REPOSITORY, tempFolder, writeFiles } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { notifications, runCommand, tab } from '../workbench';
import { launchEditing, press } from './text';

const SAMPLES = {
  'a.ts': ['TypeScript', 'const count: number = 1; // one'],
  'a.tsx': ['TypeScript', 'export const A = () => <b title="x" />;'],
  'a.exsd': ['XML', '<a b="c"><!-- d --></a>'],
  'a.JSON': ['JSON', '{ "a": [1, "b"] }'],
  'a.css': ['CSS', 'a { margin: 1px }'],
  'a.mf': ['Manifest', 'Name: a;b="c"'],
  'a.properties': ['Properties', '# a\nb = c \\\n d'],
};

/** Launches beside a text file of three lines, which is not open yet. */
async function launchWithNotes(launch) {
  const folder = writeFiles(tempFolder(), { NOTES: '\ufeffone fish\r\ntwo Fish\r\nred fishes\r\n' });
  return { ...(await launchEditing(launch, {})), folder, notes: join(folder, 'NOTES') };
}

test('the text editor edits, finds and replaces in any text file', async ({ launch }) => {
  const { app, page, inMain, editor, text, status, expectText, errors, notes } = await launchWithNotes(launch);

  await test.step('it loads when a file is first opened, and keeps the file’s form', async () => {
    const state = () =>
      inMain(async ({ platform }) => (await platform.read()).find(({ id }) => id === 'penumbra.editor.text')?.state);
    expect(await state()).toBe('resolved');
    await inMain(({ workbench }, path) => workbench.openEditor(path, { line: 99 }), notes);
    await expect(status).toHaveText('Line 4, column 1Plain text');
    expect(await state()).toBe('active');
    await app.evaluate(({ clipboard }) => clipboard.writeText('blue\r\nfish'));
    await press(page, 'Mod+v');
    await expect(status).toContainText('Line 5, column 5');
    await page.keyboard.type('ing');
    await expect(tab(page, 'NOTES, unsaved')).toBeVisible();
    await press(page, 'Mod+s');
    await expect
      .poll(() => readFileSync(notes, 'utf8'))
      .toBe('\ufeffone fish\r\ntwo Fish\r\nred fishes\r\nblue\r\nfishing');
  });

  await test.step('Undo is the document’s, and changes from elsewhere arrive', async () => {
    await press(page, 'Mod+Home', 'Mod+z');
    await expect(status).toContainText('Line 5, column 5');
    await press(page, 'Mod+z');
    await expectText(notes, 'one fish\ntwo Fish\nred fishes\n');
    await inMain(({ workbench }, path) => workbench.editDocument(path, [{ from: 0, to: 0, insert: 'top\n' }]), notes);
    await expect(status).toContainText('Line 5, column 1');
    await press(page, 'Mod+z');
    await expect(text.locator('.cm-line')).toHaveText(['one fish', 'two Fish', 'red fishes', '']);
  });

  await test.step('find counts as you type, and Replace All is one step to undo', async () => {
    const [find, tally] = [editor.getByRole('textbox', { name: 'Find' }), editor.getByRole('status')];
    const button = (name: string) => editor.getByRole('button', { name, exact: true });
    await press(page, 'Mod+f');
    await page.keyboard.type('fish\n');
    await expect(tally).toHaveText('2 of 3');
    await expect(editor.locator('.cm-searchMatch')).toHaveCount(3);
    await expectAccessible(page);
    await button('Match case').click();
    await button('Whole word').click();
    await expect(tally).toHaveText('1 of 1');
    await button('Regular expression').click();
    await find.fill('(\\w+');
    await expect(tally).toHaveText('Unterminated group');
    await find.fill('(\\w+) ([fF]ish)');
    await editor.getByRole('textbox', { name: 'Replace with' }).fill('$2\\r\\n$1');
    await button('Replace All').click();
    await expectText(notes, 'fish\none\nFish\ntwo\nred fishes\n');
    await expect(text.locator('.cm-line')).toHaveText(['fish', 'one', 'Fish', 'two', 'red fishes', '']);
    await expect(tally).toHaveText('No matches');
    await press(page, 'Escape', 'Mod+z');
    await expect(find).toHaveCount(0);
    await expectText(notes, 'one fish\ntwo Fish\nred fishes\n');
  });
  expect(await errors()).toEqual([]);
});

test('the text editor keeps its cursor and wrapping, and colours each language', async ({ launch }) => {
  const { page, inMain, open, text, status, expectText, errors, folder, notes } = await launchWithNotes(launch);
  await open(notes, 1);

  await test.step('the cursor goes to a line, and is there again after a reload of the editor', async () => {
    await press(page, 'Mod+l');
    await page.getByRole('dialog').getByRole('textbox').fill('9');
    await press(page, 'Enter');
    await expect(page.getByRole('dialog')).toContainText('Give a line from 1 to 4.');
    await page.getByRole('dialog').getByRole('textbox').fill('2:5');
    await press(page, 'Enter');
    await expect(status).toContainText('Line 2, column 5');
    await expect(text).toBeFocused();
    await runCommand(page, 'Wrap Long Lines');
    await expect(text).toHaveCSS('white-space', 'break-spaces');
    await expectAccessible(page);
    const before = await text.elementHandle();
    // The last move counts, however soon the reload follows it.
    await text.press('ArrowRight');
    await expect(status).toContainText('Line 2, column 6');
    await inMain(({ platform }, at) => platform.reload(at), join(REPOSITORY, 'platform', 'penumbra.editor.text'));
    await expect.poll(() => before!.evaluate((element) => element.isConnected)).toBe(false);
    await expect(status).toContainText('Line 2, column 6');
    await expect(text).toHaveCSS('white-space', 'break-spaces');
  });

  await test.step('each language has its colours', async () => {
    for (const [name, [language, sample]] of Object.entries(SAMPLES)) {
      await open(join(writeFiles(folder, { [name]: sample! }), name));
      await expect(status).toContainText(language!);
      const colours = () =>
        text.locator('span').evaluateAll((all) => new Set(all.map((one) => getComputedStyle(one).color)).size);
      await expect.poll(colours, name).toBeGreaterThan(1);
    }
    await press(page, 'Mod+/');
    await expectText(join(folder, 'a.properties'), 'a\nb = c \\\n d');
  });
  expect(await errors()).toEqual([]);
});

test('a file in an archive or in the platform is read-only', async ({ launch }) => {
  const { page, plugins, inMain, open, text, status, expectText, errors } = await launchEditing(launch, {});
  const manifest = 'Bundle-SymbolicName: packed\n';
  writeFileSync(join(plugins, 'packed.zip'), zipSync({ 'META-INF/MANIFEST.MF': strToU8(manifest) }));
  await expect
    .poll(() => inMain(async ({ platform }) => (await platform.read()).map(({ id }) => id)))
    .toContain('packed');
  const builtIn = join(REPOSITORY, 'platform', 'penumbra.log', 'plugin.xml');
  for (const [path, content] of [
    [join(plugins, 'packed.zip', 'META-INF', 'MANIFEST.MF'), manifest],
    [builtIn, readFileSync(builtIn, 'utf8').replaceAll('\r', '')],
  ] as const) {
    await open(path, 1);
    await expect(status).toContainText('Read-only');
    await page.keyboard.type('<x\n');
    await press(page, 'Delete', 'Tab');
    await expectText(path, content);
    await expect(text.locator('.cm-line').first()).toHaveText(content.split('\n')[0]!);
  }
  await open(builtIn, 3, 9);
  await press(page, 'Control+Space');
  await page.getByRole('listbox', { name: 'Completions' }).getByText('extension-point').click();
  await expect(notifications(page)).toContainText('plugin.xml is read-only');
  await expect(text.locator('.cm-line').nth(2)).toHaveText('<plugin>');
  expect(await errors()).toEqual([]);
});

test('Compare takes single changes from a file that has changed on disk', async ({ launch }) => {
  const { page, open, expectText } = await launchEditing(launch, {});
  const middle = 'same\n'.repeat(20);
  const file = join(writeFiles(tempFolder(), { 'list.txt': `first\n${middle}last\n` }), 'list.txt');
  await open(file, 1, 1);
  await page.keyboard.type('my ');
  writeFileSync(file, `first\n${middle}their last\n`);
  await page.getByRole('button', { name: 'Compare…' }).click();

  await expect(page.getByRole('textbox', { name: 'On disk' })).toContainText('their last');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Take this change from the file' }).last().press('Enter');
  await page.getByRole('button', { name: 'Apply' }).click();
  await expectText(file, `my first\n${middle}their last\n`);
});
