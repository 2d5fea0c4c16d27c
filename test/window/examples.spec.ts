import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyBundle, tempFolder, writeFiles } from '../support/bundles';
import { expect, test } from '../support/window';
import { menuEntry, notifications, panel, runCommand } from './workbench';

function pluginsWith(example: string) {
  const plugins = tempFolder();
  copyBundle(`examples/${example}`, plugins);
  return plugins;
}

test('the "No handler" findings leave Problems when the second bundle is dropped in', async ({ launch }) => {
  const { app, page, plugins } = await launch({ plugins: pluginsWith('example.beans.validator') });
  await menuEntry(app, ['Beans', 'Validate the sample beans file'], true);
  const view = panel(page, 'Problems');
  const rows = view.getByRole('option');
  const unhandled = rows.filter({ hasText: 'No handler' });
  await expect(unhandled).toHaveText([17, 18, 21, 22, 25].map((line) => new RegExp(`beans\\.xml:${line}$`)));

  const dropped = copyBundle('examples/example.beans.namespaces', plugins);
  await expect(rows).toHaveText([
    /No setter for the property "label".*:10$/,
    /Till" is not found.*:14$/,
    /Tasks: "often" is not an interval.*:21$/,
    /<cache:region> needs both.*:22$/,
    /No setter for the property "colour".*:26$/,
  ]);
  await rows.last().click();
  await expect(view.locator('pre')).toHaveText('colour="green"/>');
  rmSync(dropped, { recursive: true });
  await expect(unhandled).toHaveCount(5);

  await test.step('a file that the user chooses joins the sample', async () => {
    const file = join(writeFiles(tempFolder(), { 'mine.xml': '<beans>\r\n<bean>\r\n</beans>' }), 'mine.xml');
    // The system's file dialog is out of Playwright's reach.
    await app.evaluate(({ dialog }, chosen) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
    }, file);
    await runCommand(page, 'Validate a beans file…');
    await expect(rows.filter({ hasText: 'mine.xml:3' })).toContainText('</bean> is expected here');
    await expect(rows).toHaveCount(8);
    writeFileSync(file, '<beans/>');
    await runCommand(page, 'Validate a beans file…');
    await expect(notifications(page)).toContainText('mine.xml has no problems');
    await expect(rows).toHaveCount(7);
  });
});

test('the import shows its progress, keeps a second one waiting, and is cancelled in the view', async ({ launch }) => {
  const { app, page } = await launch({ plugins: pluginsWith('example.importer') });
  await menuEntry(app, ['File', 'Import sample records'], true);
  const view = panel(page, 'Progress');
  const jobs = view.getByRole('listitem');
  const progress = async () => Number(await view.getByRole('progressbar').getAttribute('value'));
  await expect(jobs).toContainText(/Importing: Reading \w+/);
  const earlier = await progress();
  await expect.poll(progress).toBeGreaterThan(earlier);

  await menuEntry(app, ['File', 'Import sample records'], true);
  await expect(jobs).toHaveText([/Importing/, /Waiting for Import sample records/]);
  await jobs.first().getByRole('button', { name: 'Cancel' }).click();
  await expect(notifications(page)).toContainText('The import was cancelled');
  await expect(jobs).toHaveText([/Importing/]);
  await jobs.getByRole('button', { name: 'Cancel' }).click();
  await expect(view).toContainText('No jobs are scheduled.');
  await expect(notifications(page)).not.toContainText('Imported');
});

test('"Show world time" has Core print what the zones bundle answers', async ({ launch }) => {
  const { page } = await launch({ env: { TZ: 'Asia/Tokyo' } });
  await expect(page.getByRole('log')).toContainText('Current time in Core');
  await runCommand(page, 'Show world time');
  // Core is in Tokyo here, so the first time and the last are the same.
  await expect(page.getByRole('log')).toContainText(
    /It is \S+ (\S+) in Core, [\d:]{8} in America\/New_York, [\d:]{8} in Europe\/London, \1 in Asia\/Tokyo/,
  );
});
