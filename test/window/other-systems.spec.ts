/** What Windows, macOS and later Electrons do differently, brought about in this one. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/bundles';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';
import { runCommand } from './workbench';

test('dialogs start in the last folder, the palette needs no menu role, and logging out saves', async ({ launch }) => {
  const { app, page, inMain, data, ended } = await launchDriven(launch, {});
  const folder = tempFolder();
  await app.evaluate(
    ({ dialog }, chosen) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      dialog.showSaveDialog = async (...args: any[]) => ({ canceled: false, filePath: args[1].defaultPath });
    },
    join(folder, 'chosen.txt'),
  );
  await inMain(({ workbench }) => workbench.chooseFile('Choose'));
  expect(await inMain(({ workbench }) => workbench.saveText('notes.txt', ''))).toBe(join(folder, 'notes.txt'));
  expect(JSON.parse(readFileSync(join(data, 'dialogs.json'), 'utf8'))).toEqual({ version: 1, value: { folder } });

  // On macOS a role's item does nothing when it is clicked from code. Xvfb has no window manager to fill the screen.
  await app.evaluate(({ BrowserWindow, Menu }) => {
    Menu.prototype.getMenuItemById = () => ({ click() {} }) as never;
    BrowserWindow.getAllWindows()[0]!.setFullScreen = (asked) => void Object.assign(globalThis, { asked });
  });
  await runCommand(page, 'Full Screen');
  await expect.poll(() => app.evaluate(() => (globalThis as any).asked)).toBe(true);

  // Windows may end the process as soon as the listeners return, so only what they did by then counts.
  const atOnce = await app.evaluate(({ BrowserWindow }, folder) => {
    const { readdirSync, readFileSync } = process.mainModule!.require('node:fs');
    const window = BrowserWindow.getAllWindows()[0]!;
    window.setSize(777, 555);
    window.emit('resize');
    window.emit('session-end');
    return [
      JSON.parse(readFileSync(`${folder}/window.json`, 'utf8')).value.bounds.width,
      readdirSync(`${folder}/running`),
    ];
  }, data);
  expect(atOnce).toEqual([777, []]);
  expect(await ended).toMatchObject({ code: 0 });
});
