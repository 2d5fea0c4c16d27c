/**
 * docs/tutorial.md from end to end: Penumbra from its tarball, one .deb with the real Electron in a scratch root, and
 * signed sites on loopback. npm needs its cache or its registry.
 */
import { cpSync, existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { inWindowOf } from '../support/attach';
import { stampsOf, writeBundle } from '../support/bundles';
import type { Started } from '../support/processes';
import { activator, merge, OWN_PROCESS } from '../support/specs';
import { expect, test } from '../support/window';
import {
  answer,
  button,
  cell,
  checkForUpdates,
  dialog,
  expectNotification,
  homeWith,
  openUpdates,
  renderersBelow,
  runCommand,
  showTable,
  startFiles,
} from './journey/customer';
import { openTutorial, type Tutorial } from './journey/tutorial';

const PACKAGING = '1. The vendor packages Files 1.0';
const AUTHORING = '3. An outside author writes a plug-in';
/** Like the opener of some desktops, it runs for as long as the installer shows. It takes the file once the app has gone. */
const SLOW_OPENER = 'while kill -0 $PPID; do /bin/sleep 0.1; done; /bin/cp "$1" "$HOME/handed-over"';

let tutorial: Tutorial;

test.describe.configure({ mode: 'serial', timeout: 600_000 });

test.beforeAll(async () => {
  test.setTimeout(600_000);
  tutorial = await openTutorial();
  // The author's tools are installed meanwhile.
  await Promise.all([vendorPackages(), tutorial.follow('author', AUTHORING, 0, 1)]);
  tutorial.system.dpkg('--install', join(tutorial.top, 'vendor/dist/files-1.0.0-linux-x64.deb'));
});

test.afterAll(() => tutorial?.server.close());

test('Files reaches its customer, takes a plug-in and its updates, and never loses the unsaved work', async () => {
  const { top, system } = tutorial;
  const [home, installed] = [homeWith({ 'xdg-open': SLOW_OPENER }), stampsOf(system.root)];
  await tutorial.follow('customer', '2. A customer opens a table', 0, 1);
  cpSync(join(top, 'customer'), home, { recursive: true });

  const app = startFiles(system.root, home, 'obst.csv');
  const { code } = await inWindowOf(app, async (page) => {
    page.setDefaultTimeout(60_000);
    await test.step('the customer edits a table', () => customerEdits(page, app, home));
    await test.step('the author publishes', () => tutorial.follow('author', AUTHORING, 1));
    await test.step('the customer installs the plug-in', () => customerInstalls(page));
    await test.step('1.1 goes live', () => updateGoesLive(page));
    await test.step('1.2 undoes itself', () => brokenUpdateIsUndone(page));
    await test.step('2.0 comes as an installer', () => installerTakesOver(page, home));
  });
  expect(code).toBe(0);

  await inWindowOf(startFiles(system.root, home), (page) => customerSaves(page, home));
  expect(stampsOf(system.root)).toEqual(installed);
});

test("dropped bundles are compiled, and find the programs of the user's shell from the first moment", async () => {
  const home = homeWith({ hi: 'echo Hi, $1 >> "$HOME/greetings"' });
  const greetings = () => textOf(join(home, 'greetings'));
  const dropFolder = join(home, 'Files', 'plugins');
  const greeter = activator(
    `start() { execFileSync('hi', [process.type]); }`,
    "import { execFileSync } from 'node:child_process';",
  );
  writeBundle(dropFolder, 'early', greeter);
  await inWindowOf(startFiles(tutorial.system.root, home), async () => {
    await expect.poll(greetings).toBe('Hi, browser\n');
    renameSync(writeBundle(home, 'apart', merge(OWN_PROCESS, greeter)), join(dropFolder, 'apart'));
    await expect.poll(greetings).toContain('Hi, utility');
  });
});

function textOf(file: string) {
  return existsSync(file) ? readFileSync(file, 'utf8') : '';
}

async function vendorPackages() {
  const modules = join(tutorial.top, 'vendor', 'node_modules');
  await tutorial.follow('vendor', PACKAGING, 0, 1);
  const untouched = stampsOf(modules);
  await tutorial.follow('vendor', PACKAGING, 1);
  expect(stampsOf(modules)).toEqual(untouched);
}

/** The first launch has the sandbox on, compiles nothing, and reports nothing. */
async function customerEdits(page: Page, app: Started, home: string) {
  await cell(page, '12').click();
  await page.keyboard.type('20\n');
  await expect(cell(page, '20')).toBeVisible();
  await expect(page.getByRole('tab')).toHaveText(['Navigator', 'Eigenschaften', /^obst\.csv/]);
  await expect(button(page, 'Zeile hinzufügen')).toBeVisible();

  const [renderer] = renderersBelow(String(app.child.pid));
  expect(readFileSync(`/proc/${renderer}/status`, 'utf8')).toMatch(/^Uid:\t[1-9].*^NSpid:\t\d+\t\d.*^Seccomp:\t2/ms);
  expect(existsSync(join(home, 'Files/cache/code'))).toBe(false);
  expect(app.stderr).not.toMatch(/^(error|warning) |:\d+ (error|warning) /m);

  await runCommand(page, 'Über Files');
  await expect(dialog(page)).toContainText('Zeigt einen Ordner an');
  await page.keyboard.press('Escape');
}

async function customerInstalls(page: Page) {
  await openUpdates(page);
  await button(page, 'Quellen').click();
  await button(page, 'Quelle hinzufügen…').click();
  await dialog(page).getByRole('textbox').fill(`${tutorial.server.url}/acme/`);
  await answer(page, 'Weiter');
  await expect(dialog(page)).toContainText(tutorial.keys.author);
  await answer(page, 'Quelle hinzufügen');

  await page.getByRole('option', { name: 'Median' }).click();
  await button(page, 'Installieren…').click();
  await expect(dialog(page).getByRole('listitem')).toHaveText([/^Median/, /^Numbers/]);
  await answer(page, 'Installieren');
  await expectNotification(page, 'Median 1.0.0 und Numbers 1.0.0 wurden installiert.');

  await showTable(page);
  await button(page, 'Median').click();
  await expectNotification(page, 'Median: 20');
}

/** The network fails in between, which the tutorial leaves out. */
async function updateGoesLive(page: Page) {
  const [updateAll, loadedAt] = [
    button(page, 'Alle aktualisieren (2)'),
    () => page.evaluate(() => performance.timeOrigin),
  ];
  const before = await loadedAt();
  await tutorial.follow('vendor', '5. The vendor publishes 1.1');
  await checkForUpdates(page);
  await expect(updateAll).toBeEnabled();

  tutorial.server.isDown = true;
  await checkForUpdates(page);
  await expect(page.getByText(/^Files ist nicht erreichbar/)).toBeVisible();
  await updateAll.click();
  await expectNotification(page, /^Files ist nicht erreichbar/);
  tutorial.server.isDown = false;

  await updateAll.click();
  await expectNotification(page, 'CSV-Editor 1.1.0 und Files 1.1.0 wurden installiert.');
  await expectVersion11WithTheEdit(page);
  expect(await loadedAt()).toBe(before);
}

async function brokenUpdateIsUndone(page: Page) {
  await tutorial.follow('vendor', '6. A broken 1.2 undoes itself');
  await checkForUpdates(page);
  await button(page, 'Alle aktualisieren (1)').click();
  await expectNotification(page, 'CSV-Editor 1.2.0 konnte nicht starten, daher wurde die Änderung zurückgenommen.');
  await checkForUpdates(page);
  await expectNotification(page, 'Alles ist auf dem neuesten Stand.');

  await button(page, 'Verlauf').click();
  await expect(page.getByText('Die neue Version konnte nicht starten.')).toBeVisible();
  await expect(page.locator('body')).not.toContainText(/ENOENT|example\.files|com\.acme/);
  await expectVersion11WithTheEdit(page);
}

/** The installer is a stand-in, since the app only verifies it and hands it on. */
async function installerTakesOver(page: Page, home: string) {
  const file = 'files-2.0.0-linux-x64.deb';
  await tutorial.run('vendor', `echo 2.0 > ${file}; npx penumbra publish ${file} --site ../www/files --key files.key`);
  await checkForUpdates(page);
  await button(page, 'Anwendung aktualisieren…').click();
  await answer(page, 'Aktualisieren');
  await expect.poll(() => textOf(join(home, 'handed-over'))).toBe('2.0\n');
}

async function customerSaves(page: Page, home: string) {
  await expectVersion11WithTheEdit(page);
  expect(readFileSync(join(home, 'obst.csv'), 'utf8')).toContain('Äpfel;12\n');
  await cell(page, '20').click();
  await page.keyboard.press('Control+S');
  await expect.poll(() => readFileSync(join(home, 'obst.csv'), 'utf8')).toContain('Äpfel;20\n');
}

async function expectVersion11WithTheEdit(page: Page) {
  await showTable(page);
  await expect(button(page, 'Neue Zeile')).toBeVisible();
  await expect(button(page, 'Median')).toBeVisible();
  await expect(cell(page, '20')).toBeVisible();
}
