import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { copyBundle, tempFolder, writeFiles } from '../../support/bundles';
import { activator, merge, view } from '../../support/specs';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { launchDriven } from '../driver';
import { expectStacks, menuEntry, notifications, runCommand, tab } from '../workbench';
import { button, field, memo, read, type } from './editing';

const kinds = {
  pluginXml: `<extension point="penumbra.workbench.editors">
      <editor id="pair" name="Pair" class="Pair" filenames="Left.memo"/>
      <editor id="hex" name="Hex" class="Hex" extensions="bin" content="bytes"/>
    </extension>
    <extension point="penumbra.workbench.documents"><provider scheme="rows" class="Rows"/></extension>
    <extension point="penumbra.workbench.perspectives">
      <perspective id="writing" name="Writing">
        <place view="penumbra.workbench.editorArea"/>
        <place view="penumbra.problems.view" relative="penumbra.workbench.editorArea" relationship="left"/>
      </perspective>
    </extension>`,
  files: {
    'renderer/Pair.tsx': `import { useState } from 'react'; import { useDocument, useEditor } from 'penumbra-rcp/react';
      export function Pair() {
        const [place, reveal] = useState();
        const left = useEditor({ reveal });
        const right = useDocument(left.path.replace('left', 'right'));
        const both = () => { left.edit([{ from: 0, to: 0, insert: 'L' }]); right.setText(right.text + 'R'); };
        return <><button onClick={both}>Both</button><input aria-label="Find"/><p>right={right.text} at={place?.line}:{place?.column}</p></>;
      }`,
    'renderer/Hex.tsx': `import { useDocument } from 'penumbra-rcp/react';
      export function Hex() {
        const { bytes, setBytes } = useDocument();
        return <button onClick={() => setBytes(bytes.toReversed())}>{bytes.join(' ')}</button>;
      }`,
    'main/Rows.ts': `export class Rows {
      read(uri) { return globalThis.row ?? 'from ' + uri; }
      write(uri, text) { globalThis.row = text; }
    }`,
  },
};

/** Launches with an editor of each kind, and waits for an empty editor area. */
async function launchKinds(launch) {
  const folder = writeFiles(tempFolder(), {
    'left.memo': '-',
    'a.bin': Buffer.of(0, 13, 10, 255),
    'a.csv': '\ufeffName;Price\r\n"Tea";1,5\r\n',
  });
  const manifest = strToU8('Bundle-ManifestVersion: 2\nBundle-SymbolicName: packed\n');
  const plugins = writeFiles(tempFolder(), {
    'packed.zip': zipSync({ 'META-INF/MANIFEST.MF': manifest, 'in.memo': strToU8('packed') }),
  });
  copyBundle('examples/example.files.csv', plugins);
  const driven = await launchDriven(launch, { memo, kinds }, { plugins });
  const { page, inMain } = driven;
  const open = (path: string, options = {}) =>
    inMain(({ workbench }, [at, how]) => workbench.openEditor(at, how), [path, options]);
  const press = (key: string) => page.keyboard.press(`ControlOrMeta+${key}`);
  await inMain(({ workbench }) => workbench.showPerspective('writing'));
  await expect(page.getByText('No document is open.')).toBeVisible();
  return { ...driven, folder, open, press };
}

test('two documents are undone and saved as one, and two editors of one agree', async ({ launch }) => {
  const { app, page, errors, folder, open, press } = await launchKinds(launch);
  const [left, right] = [join(folder, 'left.memo'), join(folder, 'right.memo')];
  await expectAccessible(page);

  await open(left, { line: 3, column: 4 });
  await expectStacks(page, ['Problems*', 'left.memo*']);
  await expect(page.getByText('right= at=3:4')).toBeVisible();
  for (let count = 0; count < 2; count++) await button(page, 'Both').click();
  await press('Z');
  await expect(page.getByText('right=R at')).toBeVisible();
  await page.getByRole('textbox', { name: 'Find' }).pressSequentially('x');
  await press('Z');
  await press('S');
  await expect.poll(() => existsSync(right) && [read(left), read(right)]).toEqual(['L-', 'R']);
  await menuEntry(app, ['File', 'Open With', 'Memo'], true);
  await type(page, '!');
  await expectStacks(page, ['Problems*', 'left.memo (Pair), unsaved, left.memo (Memo), unsaved*']);
  await press('W');
  await press('W');
  await button(page, "Don't Save").click();
  await expect(page.getByText('No document is open.')).toBeVisible();
  expect(await errors()).toEqual([]);
});

test('bytes, a provider, an archive and a table are each edited in their own way', async ({ launch }) => {
  const { app, page, plugins, errors, folder, open, press } = await launchKinds(launch);

  await test.step('bytes, a provider and an archive', async () => {
    await open(join(folder, 'a.bin'));
    await button(page, '0 13 10 255').click();
    await press('S');
    await expect.poll(() => [...readFileSync(join(folder, 'a.bin'))]).toEqual([255, 10, 13, 0]);
    await open('rows:people/7.memo');
    await type(page, '!');
    await press('S');
    await expect.poll(() => app.evaluate(() => (globalThis as any).row)).toBe('from rows:people/7.memo!');
    await open(join(plugins, 'packed.zip', 'in.memo'));
    await type(page, '!');
    await expect(notifications(page)).toContainText('in.memo is read-only');
    await expect(field(page)).toHaveValue('packed');
  });

  await test.step('the table changes only the cells that are typed in', async () => {
    await open(join(folder, 'a.csv'));
    await expect(page.getByRole('textbox', { name: 'Table: Name' })).toBeFocused();
    await press('Enter');
    await page.keyboard.type('Milk; "fresh"');
    await page.keyboard.press('Tab');
    await page.keyboard.type('2\n9');
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await press('S');
    await expect
      .poll(() => read(join(folder, 'a.csv')))
      .toBe('\ufeffName;Price\r\n"Tea";1,5\r\n"Milk; ""fresh""";2\r\n');
  });
  expect(await errors()).toEqual([]);
});

const notes = merge(
  view(
    'notes',
    `{ const [text, setText] = useViewState('text', '');
       const { instance = 'first' } = useView({ title: text && 'Note ' + text });
       return <><input aria-label={instance} value={text} onChange={(event) => setText(event.target.value)}/><input aria-label="Plain"/></>; }`,
    `import { useView, useViewState } from 'penumbra-rcp/react';`,
  ),
  activator(`start() { platform.onQuit(() => globalThis.objection?.()); }`),
  { headers: { 'Bundle-Name': 'Notes' }, files: { 'README.md': 'one' } },
);

/** Launches with the notes, and gives their first instance a state. */
async function launchNotes(launch) {
  const driven = await launchDriven(launch, { notes });
  const { page, inMain } = driven;
  const box = (name: string) => page.getByRole('textbox', { name, exact: true });
  await box('first').fill('a');
  await expect(tab(page, 'Note a')).toBeVisible();
  const addSecond = async () => {
    await inMain(({ workbench }) => workbench.showView('notes', { instance: 'second' }));
    await box('second').fill('b');
  };
  return { ...driven, box, addSecond };
}

test('each instance of a view keeps its state and title, until the user resets it', async ({ launch }) => {
  const { app, page, inMain, plugins, box, addSecond } = await launchNotes(launch);

  await test.step('editing the README or adding a file leaves even plain state alone', async () => {
    await box('Plain').fill('typed');
    await inMain(({ platform }) => void platform.onChange(() => ((globalThis as any).isTakenIn = true)));
    for (const name of ['README.md', 'added.png']) {
      await app.evaluate(() => delete (globalThis as any).isTakenIn);
      writeFileSync(join(plugins, 'notes', name), 'two');
      await expect.poll(() => app.evaluate(() => 'isTakenIn' in globalThis)).toBe(true);
    }

    await expect(box('Plain')).toHaveValue('typed');
  });

  await page.keyboard.press('ControlOrMeta+W');
  await runCommand(page, 'Reopen Closed View');
  await expect(box('first')).toHaveValue('a');
  await addSecond();
  await page.reload();
  await expect(box('second')).toHaveValue('b');

  await page.getByRole('tab', { name: /^(notes|Note a)$/ }).click();
  await expect(box('first')).toHaveValue('a');
  const code = readFileSync(join(plugins, 'notes', 'renderer', 'View.tsx'), 'utf8');
  writeFiles(join(plugins, 'notes'), {
    'renderer/View.tsx': code.replace('return <>', 'if (text) throw new Error(); $&'),
  });
  await button(page, 'Reset Its State').click();
  await expect(box('first')).toHaveValue('');
});

test('a bundle can hold up a quit, and the state of its views outlives that quit', async ({ launch }) => {
  const { app, page, plugins, data, ended, box, addSecond } = await launchNotes(launch);
  await addSecond();
  await expect(tab(page, 'Note b')).toBeVisible();

  await test.step('a quit is stopped, delayed and overruled', async () => {
    const quit = (objection: 'reason' | 'never', response: number) =>
      app.evaluate(
        ({ app: application, dialog }, given) =>
          new Promise((resolve) => {
            (globalThis as any).objection = () =>
              given.objection === 'reason' ? 'An upload runs.' : new Promise(() => {});
            dialog.showMessageBox = async (_window: unknown, options?: Electron.MessageBoxOptions) => {
              resolve(options?.detail);
              await new Promise((done) => setTimeout(done, 100));
              return { response: given.response, checkboxChecked: false };
            };
            application.quit();
          }),
        { objection, response },
      );
    expect(await quit('reason', 0)).toBe('Notes: An upload runs.');
    await box('second').pressSequentially('c', { delay: 200 });
    const delayed = quit('never', 1);
    await expect(notifications(page)).toContainText('Quitting waits for Notes');
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    expect(await delayed).toBe('Notes has not finished.');
    expect((await ended).code).toBe(0);
  });

  const again = await launch({ plugins, data });
  await expect(again.page.getByRole('textbox', { name: 'second' })).toHaveValue(/^(bc|cb)$/);
  await again.page.getByRole('tab', { name: /^(notes|Note a)$/ }).click();
  await expect(again.page.getByRole('textbox', { name: 'first' })).toHaveValue('a');
});
