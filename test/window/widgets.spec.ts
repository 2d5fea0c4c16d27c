/** Runs the examples of docs/widgets.md as they stand there. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, tempFolder, writeBundle } from '../support/bundles';
import { action, merge, requiring } from '../support/specs';
import { expect, test } from '../support/window';
import { expectAccessible } from './accessibility';
import { answerDialogs, button } from './editors/editing';
import { notifications, statusBar } from './workbench';

const manual = readFileSync(join(REPOSITORY, 'docs/widgets.md'), 'utf8');
const examples = Array.from(manual.matchAll(/^```tsx?\r?\n\/\/ (\S+)\r?\n([^]*?)^```/gm), ([, path, code]) => [
  path,
  code,
]);

const HUGE = `import { Table } from 'penumbra.widgets.table';
  const rows = Array.from({ length: 1_000_000 }, (_, index) => index);
  const columns = Array.from({ length: 200 }, (_, at) => ({ id: 'c' + at, label: 'C' + at, value: (row) => row + ':' + at }));
  export const Huge = () => <Table label="Huge" rows={rows} columns={columns} onOpen={(row) => console.log('opened ' + row)} />;`;

/** F8 stands for a query that is run again, and gives the next of these results. */
const RESULTS = `import { Table } from 'penumbra.widgets.table';
  import { useState } from 'react';
  const later = ['cab', 'bca', 'xyz'];
  const rowsOf = (ids) => [...ids].map((id) => ({ id, name: id }));
  const columns = [{ id: 'name', label: 'Name', value: (row) => row.name }];
  export function Results() {
    const [rows, setRows] = useState(rowsOf('abc'));
    const edit = ([{ row, text }]) => setRows(rows.with(row, { ...rows[row], name: text }));
    return <div className="pn-fill" onKeyDown={({ key }) => key === 'F8' && setRows(rowsOf(later.shift()))}>
      <Table label="Results" rows={rows} columns={columns} keyOf={(row) => row.id} onEdit={edit} />
    </div>;
  }`;

const LOGIN = `import { TextField, Wizard } from 'penumbra.widgets.form';
  import { useState } from 'react';
  export function Login() {
    const [[host, setHost], [port, setPort]] = [useState(''), useState('x')];
    const content = <><TextField label="Host" required value={host} onChange={setHost} />
      <TextField label="Port" value={port} onChange={setPort} fault={isNaN(port) ? 'No number.' : undefined} /></>;
    return <Wizard steps={[{ content }, { content: 'Second step' }]} onFinish={() => {}} onCancel={() => {}} />;
  }`;

async function show(launch, view: string) {
  const plugins = tempFolder();
  const pluginXml = `
    <extension point="penumbra.workbench.views">
      <view id="acme.view" name="Example" class="acme.${view}" open="true" relative="penumbra.console.view" relationship="right"/>
    </extension>
    <extension point="penumbra.actions.handlers"><ActionHandler id="count" handlerClass="acme.CountRows"/></extension>
    <extension point="penumbra.workbench.menus">
      <statusBar><item label="\${selection.count} × \${selection.kind} \${selection.name}" when="selection"/></statusBar>
      <contextMenu in="acme.view"><item command="penumbra.workbench.about" label="About \${selection.name}"/></contextMenu>
    </extension>`;
  const files = {
    ...Object.fromEntries(examples),
    'renderer/Huge.tsx': HUGE,
    'renderer/Results.tsx': RESULTS,
    'renderer/Login.tsx': LOGIN,
  };
  const exporting = action('export', `return workbench.showDialog('Export', 'acme.Export');`);
  writeBundle(plugins, 'acme', merge({ pluginXml, files }, exporting, requiring('penumbra.widgets')));
  const launched = await launch({ plugins });
  const { page } = launched;
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  /** Enters text as an input method does. */
  const compose = async (...stages: string[]) => {
    const session = await page.context().newCDPSession(page);
    for (const text of stages)
      await session.send('Input.imeSetComposition', { text, selectionStart: 1, selectionEnd: 1 });
    await session.send('Input.insertText', { text: stages.at(-1) });
  };
  return { ...launched, press, compose };
}

test('a table is edited, copied and pasted like a spreadsheet', async ({ launch }) => {
  const { app, page, press, compose } = await show(launch, 'Stock');
  const cells = page.getByRole('gridcell');
  await cells.first().click();
  await compose('ちゃ', '茶');
  await press('Tab', 'x', 'Enter');
  await expect(notifications(page)).toContainText('x is not a number.');
  await press('7', 'Escape', 'ArrowLeft', 'F2', 'Alt+Enter', 's', 'Enter');
  await expect(cells).toHaveText(['茶', '12', 'Coffee s', '3', 'Cocoa', '100']);

  await press('ControlOrMeta+Home', 'Shift+ArrowDown', 'Shift+ArrowRight', 'ControlOrMeta+X');
  await expect(statusBar(page)).toContainText('2 × article');
  await expect(cells).toHaveText(['', '0', '', '0', 'Cocoa', '100']);
  expect(await app.evaluate(({ clipboard }) => clipboard.readText())).toBe('茶\t12\n"Coffee\ns"\t3');
  await press('ArrowDown', 'ControlOrMeta+V');
  await expect(cells).toHaveText(['', '0', '茶', '12', 'Coffee s', '3']);
  await app.evaluate(({ clipboard }) => clipboard.writeText('5\r\n6\r\n'));
  await press('ControlOrMeta+End', 'ControlOrMeta+V');
  await expect(notifications(page)).toContainText('1 value was left out');
  await expect(cells.last()).toHaveText('5');
  await press('F2');
  await expectAccessible(page);
});

test('a table keeps its sorting, widths and selection, and its menu is about the row under the pointer', async ({
  launch,
}) => {
  const { page, press } = await show(launch, 'Stock');
  const cells = page.getByRole('gridcell');
  const heading = page.getByRole('columnheader', { name: 'Count' });
  await heading.click();
  await expect(cells).toHaveText(['Coffee', '3', 'Tea', '12', 'Cocoa', '100']);
  await page.keyboard.type('50\n');
  await expect(cells).toHaveText(['Coffee', '50', 'Tea', '12', 'Cocoa', '100']);
  await press('Alt+ArrowDown', 'Alt+ArrowRight');
  await expect(cells).toHaveText(['Cocoa', '100', 'Coffee', '50', 'Tea', '12']);
  const { x, y, width } = await heading.boundingBox();
  await page.mouse.move(x + width - 3, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + width + 27, y + 10);
  await page.mouse.up();
  await cells.nth(4).click({ button: 'right' });
  await expect(page.getByRole('menuitem').last()).toHaveText('About Tea');

  await page.reload();
  await expect(heading).toHaveAttribute('aria-sort', 'descending');
  await expect(heading).toHaveCSS('width', `${80 + 16 + 30}px`);
  await expect(page.getByRole('gridcell', { selected: true })).toHaveText('Tea');
});

test('new rows are sorted again after an edit, and an open edit never goes to another row', async ({ launch }) => {
  const { page, press } = await show(launch, 'Results');
  const cells = page.getByRole('gridcell');
  await page.getByRole('columnheader').click();
  await press('z', 'Enter');
  await expect(cells).toHaveText(['z', 'b', 'c']);
  await press('F8');
  await expect(cells).toHaveText(['a', 'b', 'c']);
  await press('q', 'F8', 'Enter');
  await expect(cells).toHaveText(['a', 'q', 'c']);
  await press('w', 'F8');
  await expect(notifications(page)).toContainText('"w" was not entered');
  await expect(cells).toHaveText(['x', 'y', 'z']);
});

test('a cell’s menu copies and pastes, and Undo in a view’s table starts no edit', async ({ launch }) => {
  const { app, page, press } = await show(launch, 'Stock');
  const cells = page.getByRole('gridcell');
  const choose = async (cell: number, name: RegExp) => {
    await cells.nth(cell).click({ button: 'right' });
    await page.getByRole('menuitem', { name }).click();
  };
  await choose(0, /^Copy/);
  await expect.poll(() => app.evaluate(({ clipboard }) => clipboard.readText())).toBe('Tea');
  await choose(2, /^Paste/);
  await expect(cells).toHaveText(['Tea', '12', 'Tea', '3', 'Cocoa', '100']);
  await press('x', 'Enter', 'ControlOrMeta+Z', 'Home', 'ControlOrMeta+Home', 'y', 'Enter');
  await expect(cells).toHaveText(['y', '12', 'x', '3', 'Cocoa', '100']);
});

test('a table of a million rows draws only what is in sight, up to its last cell', async ({ launch }) => {
  const { app, page, press } = await show(launch, 'Huge');
  const cell = (name: string) => page.getByRole('gridcell', { name, exact: true });
  await cell('0:0').click();
  await press('ControlOrMeta+End', 'ControlOrMeta+C', 'Enter');
  await expect(cell('999999:199')).toBeInViewport({ ratio: 0.9 });
  await expect(cell('999990:198')).toBeInViewport();
  await expect.poll(() => app.evaluate(({ clipboard }) => clipboard.readText())).toBe('999999:199');
  await expect(page.getByRole('log')).toContainText('opened 999999');
  expect(await page.getByRole('gridcell').count()).toBeLessThan(500);
  await cell('999990:198').click({ button: 'right' });
  await page.getByRole('menuitem', { name: /^Copy/ }).click();
  await expect.poll(() => app.evaluate(({ clipboard }) => clipboard.readText())).toBe('999990:198');
  await press('ControlOrMeta+A', 'ControlOrMeta+C');
  await expect(notifications(page)).toContainText('Select at most 5,000,000 cells.');
  await expectAccessible(page);
});

test('a tree loads children when they are opened, finds what is typed, and stays open', async ({ launch }) => {
  const { page, press, compose } = await show(launch, 'Tables');
  const rows = page.getByRole('treeitem');
  await rows.first().click();
  await press('ArrowRight');
  await expect(rows).toHaveText(['Sales', 'Orders', 'Übersicht', 'Staff']);
  await compose('¨', 'ü');
  await expect(statusBar(page)).toContainText('1 × table Übersicht');
  await press('End', 'ArrowRight');
  await expect(rows.last().getByRole('alert')).toHaveText('You may not read this schema.');
  await rows.nth(1).click({ button: 'right' });
  await expect(page.getByRole('menuitem')).toHaveText(['About Orders']);
  await press('Escape');
  await expectAccessible(page);

  await page.reload();
  await expect(page.getByRole('treeitem', { selected: true })).toHaveText('Orders');
  await page.getByRole('tree').focus();
  await page.keyboard.type('sa');
  await press('ArrowLeft');
  await expect(rows).toHaveText(['Sales', /^Staff/]);
});

test('a wizard goes on only from a valid step, and the smaller examples work', async ({ launch }) => {
  const { app, page, press, withApi } = await show(launch, 'People');
  await page.getByRole('searchbox', { name: 'Filter people' }).fill('york');
  await expect(page.getByRole('region', { name: 'People: details' })).toHaveText('CityNew York');
  expect(await withApi(({ actions }) => actions.run('count', { text: 'a;b\r\n"1\n";2\r\n' }))).toBe(2);

  const path = join(tempFolder(), 'out.csv');
  await answerDialogs(app, path);
  const answer = withApi(({ actions }) => actions.run('export'));
  await expect(button(page, 'Next')).toBeDisabled();
  await expect(page.getByRole('textbox', { name: 'File' })).toBeFocused();
  await page.keyboard.type('notes.txt\n');
  await expect(page.getByRole('dialog').getByRole('alert')).toHaveText('The name must end in .csv.');
  await expectAccessible(page);
  await button(page, 'Browse…').click();
  await expect(page.getByRole('textbox', { name: 'File' })).toHaveValue(path);
  await button(page, 'Next').click();
  await expect(page.getByRole('combobox', { name: 'Delimiter' })).toBeFocused();
  await press('ArrowDown', 'Tab', 'Space');
  await button(page, 'Back').click();
  await press('Enter');
  await button(page, 'Finish').click();
  expect(await answer).toEqual({ path, delimiter: ';', header: false });
  expect(() => readFileSync(path)).toThrow('ENOENT');
});

test('a wizard stays at a required field that is empty, and at a field with a fault', async ({ launch }) => {
  const { page } = await show(launch, 'Login');
  await button(page, 'Next').click();
  await expect(page.getByRole('alert').filter({ hasText: 'Fill in the field "Host".' })).toBeVisible();
  await page.keyboard.type('db\n');
  const port = page.getByRole('textbox', { name: 'Port' });
  await expect(port).toBeFocused();
  await port.fill('5432');
  await port.press('Enter');
  await expect(page.getByText('Second step')).toBeVisible();
});
