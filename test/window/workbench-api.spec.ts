import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder, writeFiles } from '../support/bundles';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';
import { expectFocusIn, notifications, statusBar } from './workbench';

test('a plug-in directs the workbench, and hears what is wrong with a bad request', async ({ launch }) => {
  const { app, page, inMain, output } = await launchDriven(launch, {});
  await inMain(({ workbench }) => workbench.showPerspective('penumbra.workbench.develop'));
  await expect(statusBar(page)).toContainText('Plug-in Development');
  await inMain(({ workbench }) => workbench.showView('penumbra.preferences.view'));
  await expectFocusIn(page, 'Preferences');
  await expect(inMain(({ workbench }) => workbench.showView('penumbra.consol.view'))).rejects.toThrow(
    'No bundle contributes the view "penumbra.consol.view". Did you mean "penumbra.console.view"?',
  );
  await expect(inMain(({ workbench }) => workbench.showPerspective('none'))).rejects.toThrow('perspective "none"');

  await inMain(({ workbench }) => workbench.notify('Odd', { buttons: [{ label: {} }] } as never));
  await expect.poll(output).toContain('each button has a label and an action');
  await page.clock.install();
  await inMain(({ workbench }) => workbench.notify('Passing'));
  await inMain(({ workbench }) => workbench.notify('Lasting', { severity: 'warning' }));
  await expect(notifications(page)).toContainText(/Passing.*Lasting/);
  await page.clock.fastForward(10_000);
  await expect(notifications(page)).toHaveText('Lastingdriver');

  // Only the system's own dialog and file manager are stood in for.
  const folder = writeFiles(tempFolder(), { 'bundle.zip': '' });
  await app.evaluate(
    ({ dialog, shell }, path) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
      shell.showItemInFolder = (shown) => console.log(`selected ${shown}.`);
    },
    join(folder, 'saved.txt'),
  );
  const saved = await inMain(({ workbench }) => workbench.saveText('notes.txt', 'Grüße'));
  expect(readFileSync(saved!, 'utf8')).toBe('Grüße');
  await inMain(({ workbench }, path) => workbench.reveal(path), join(folder, 'bundle.zip', 'plugin.xml'));
  await expect.poll(output).toContain(`selected ${join(folder, 'bundle.zip')}.`);
});
