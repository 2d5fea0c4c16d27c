import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseProperties } from '../../src/kernel/descriptors/properties';
import { type BundleSpec, copyBundle, REPOSITORY, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { action, activator, merge, view } from '../support/specs';
import { expect, type Launched, test } from '../support/window';
import { answerDialogs } from './editors/editing';
import { startCommand, textsInMenus, textsOnPage } from './texts';
import { dragIn, menuEntry } from './workbench';

/** Diagnostics, schemas and listings are for authors, and stay English. */
const FOR_AUTHORS =
  'pre, code, .plugins-prose, .plugins-attributes, .plugins-items, .plugins-title, .pw-main, .pw-lead p, .pw-facts dd, .console-text';
/** Names, which no language changes: of programs, languages, encodings and keys. */
const NAMES =
  /\b(A rich-client platform.*model|Penumbra|Platform|Electron|Chromium|Linux|macOS|Windows|Deutsch|English|UTF|LF|CRLF|Aa|Dropped|txt)\b/g;
/** An id, a path or a file's name. */
const DATA = /\S*\w[./\\]\w\S*/g;
/** Plug-in Development stays English too, with what it adds to the menus. */
const PDE = readFileSync(join(REPOSITORY, 'platform/penumbra.pde/plugin.xml'), 'utf8');

function isUnmarked(text: string) {
  let rest = text;
  while (/⟦[^⟦]*?⟧/.test(rest)) rest = rest.replace(/⟦[^⟦]*?⟧/g, '');
  // A sentence with markup in it comes in pieces.
  rest = rest.replace(/⟦.*|.*⟧/s, '');
  if (PDE.includes(`="${rest.replace(/^: | \(.*/g, '')}"`)) return false;
  return /\p{L}{2}/u.test(rest.replace(DATA, '').replace(NAMES, ''));
}

async function faultsOn({ page }: Launched) {
  return (await textsOnPage(page, FOR_AUTHORS)).flatMap(({ text, isCut }) => [
    ...(isUnmarked(text) ? [`unmarked: ${text}`] : []),
    ...(isCut && /[⟦⟧]/.test(text) ? [`cut off: ${text}`] : []),
  ]);
}

async function launchPseudo(launch, spec: BundleSpec): Promise<Launched> {
  const plugins = tempFolder();
  writeBundle(plugins, 'com.acme.x', spec);
  const launched: Launched = await launch({ plugins, args: ['--locale=en-XA'] });
  await launched.page.getByRole('main').waitFor();
  await launched.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.setContentSize(800, 600));
  await launched.page.waitForFunction(() => innerWidth === 800);
  return launched;
}

/** Gives a function that waits for something to be shown, checks the whole window, and presses Escape. */
function inspector(launched: Launched) {
  const known = new Set<string>();
  return async (place: string, shown = launched.page.getByRole('dialog')) => {
    await shown.first().waitFor();
    const faults = new Set((await faultsOn(launched)).filter((fault) => !known.has(fault)));
    expect.soft([...faults], place).toEqual([]);
    for (const fault of faults) known.add(fault);
    await launched.page.keyboard.press('Escape');
  };
}

/** Gives the views something to list. Its own texts have no letters. */
const BUSY = merge(
  activator(
    `start() { console.log('1'); log.warn('2'); new Job('3', () => new Promise(() => {})).schedule(60_000); }`,
    `import { Job, log } from 'penumbra-rcp';`,
  ),
  { pluginXml: '<extension point="com.acme.absent"/>' },
);

test('in the pseudo-locale, every view and its menu is marked and whole at 800×600', async ({ launch }) => {
  const launched = await launchPseudo(launch, BUSY);
  const { app, page, withApi } = launched;
  const inspect = inspector(launched);
  const { views, menus } = await withApi(({ registry }) => {
    const all = (point: string, name: string) =>
      registry.getConfigurationElementsFor(`penumbra.workbench.${point}`).map(({ attributes }) => attributes[name]!);
    return { views: all('views', 'id'), menus: all('menus', 'in') };
  });
  expect(views.length).toBeGreaterThan(8);
  for (const id of views.filter((one) => !one.startsWith('penumbra.pde.'))) {
    const shown = page.locator(`[data-view="${id}"] .pw-view`);
    await withApi(({ workbench }, one) => workbench.showView(one), id);
    await inspect(id, shown);
    for (const button of await shown.getByRole('navigation').getByRole('button').all()) {
      await button.click();
      await inspect(`a page of ${id}`, shown);
    }
    if (!menus.includes(id)) continue;
    await shown.click({ button: 'right', position: { x: 3, y: 3 } });
    await inspect(`the menu of ${id}`, page.getByRole('menu'));
  }
  const file = join(writeFiles(tempFolder(), { 'a.txt': '1' }), 'a.txt');
  await withApi(({ workbench }, path) => workbench.openEditor(path), file);
  await page.locator('.cm-content').press('ControlOrMeta+F');
  await inspect('the text editor', page.getByRole('search'));
  await startCommand(launched, 'changeEncoding');
  await inspect('the encodings');
  expect((await textsInMenus(app)).filter((label) => isUnmarked(label))).toEqual([]);
});

test('in the pseudo-locale, every dialog is marked and whole at 800×600', async ({ launch }) => {
  const content = `<><p>Hard-coded</p><p className="pn-truncate" style={{ width: 30 }}>{messages.get('long')}</p></>`;
  const faulty = view('a.b', content, `import { messages } from 'penumbra-rcp';`);
  const launched = await launchPseudo(launch, merge(faulty, { files: { 'plugin.properties': 'long=Too long' } }));
  const { page, withApi } = launched;
  await test.step('the check finds a text that is written into the code, and one that has no room', async () => {
    await page.getByText('Hard-coded').waitFor();
    const faults = ['unmarked: Hard-coded', 'cut off: ⟦Too long ~~⟧'];
    expect(await faultsOn(launched)).toEqual(expect.arrayContaining(faults));
    await page.getByRole('tab', { name: 'a.b' }).click({ button: 'middle' });
    await page.getByText('Hard-coded').waitFor({ state: 'detached' });
  });

  const inspect = inspector(launched);
  for (const name of ['palette', 'showView', 'switchPerspective', 'changeKeys', 'about']) {
    await startCommand(launched, name);
    await inspect(name);
  }
  await startCommand(launched, 'changeKeys');
  await page.getByRole('dialog').getByRole('option').first().click();
  await inspect('a new key', page.locator('dialog input[readonly]'));
  await page.keyboard.press('Escape');
  await withApi(({ workbench }) => void workbench.confirm('?'));
  await inspect('confirm');
  await withApi(({ workbench }) => void workbench.prompt('?'));
  await inspect('prompt');
  await withApi(({ workbench }) => void workbench.pick('?', []));
  await inspect('pick');
  await startCommand(launched, 'notifications');
  await inspect('the notifications', page.locator('.wb-notification-list'));
  await page.getByRole('tab').first().click({ button: 'right' });
  await inspect('the menu of a tab', page.getByRole('menu'));
  const drop = await dragIn(page, [writeBundle(tempFolder(), 'com.acme.dropped')]);
  await inspect('the drop zone', page.locator('.wb-drop-zone'));
  await drop();
  await inspect('install');
});

/** The words of the German texts that are shipped. A word on screen that is not among them was never translated. */
function germanWords() {
  const files = ['platform', 'examples'].flatMap((folder) =>
    readdirSync(join(REPOSITORY, folder), { recursive: true, encoding: 'utf8' })
      .filter((path) => path.endsWith('_de.properties'))
      .map((path) => join(REPOSITORY, folder, path)),
  );
  const texts = files.flatMap((file) => [...parseProperties(readFileSync(file), []).values()]);
  return new Set(texts.flatMap((text) => wordsOf(text.replace(/\{\w+(, \w+,|\})|\w+ \{(?!\w+[,}])/g, ' '))));
}

const wordsOf = (text: string) => text.match(/\p{L}{2,}/gu) ?? [];

test('Files in German shows nothing of the platform and nothing in English', async ({ launch }) => {
  const plugins = tempFolder();
  for (const name of ['navigator', 'csv', 'counter', 'product']) copyBundle(`examples/example.files.${name}`, plugins);
  const data = writeFiles(tempFolder(), { 'preferences.json': 'damaged' });
  const launched = await launch({ plugins, data, args: ['--locale=de'] });
  const { app, page, withApi } = launched;
  const seen: string[] = [];
  const read = async (shown = page.getByRole('dialog')) => {
    await shown.first().waitFor();
    seen.push(await page.title(), ...(await textsOnPage(page)).map(({ text }) => text));
    await page.keyboard.press('Escape');
  };
  await page.getByText('Die Anwendung konnte eine ihrer eigenen Dateien nicht lesen').waitFor();
  await read(page.getByText('Es wird kein Ordner angezeigt.'));
  await answerDialogs(app, writeFiles(tempFolder(), { 'Tabelle.csv': 'Name\nAlle\n' }));
  await page.getByRole('tabpanel', { name: 'Navigator' }).locator('.pn-empty button').click();
  await page.getByRole('treeitem').dblclick();
  await page.getByRole('gridcell').click({ button: 'right' });
  await read(page.getByRole('menu'));
  for (const name of ['palette', 'about']) {
    await startCommand(launched, name);
    await read();
  }
  await menuEntry(app, ['Ansicht', 'Einstellungen'], true);
  await read(page.getByRole('combobox', { name: 'Sprache' }));

  const named = (name: string) => ({ headers: { 'Bundle-Name': name } });
  const command = `<extension point="penumbra.workbench.commands"><command id="a.b" label="Zählen" action="a.b" menu="File"/></extension>`;
  const failing = merge(view('Liste', 'null.x'), action('a.b', `throw new Error('Out of stock')`));
  writeBundle(plugins, 'com.acme.a', merge(activator(`start() { throw new Error('No licence'); }`), named('Karten')));
  writeBundle(plugins, 'com.acme.b', merge(failing, named('Lager'), { pluginXml: command }));
  await page.getByText('Das Plug-in „Karten“ konnte nicht starten').waitFor();
  await menuEntry(app, ['Datei', 'Zählen'], true);
  await page.getByText('Das Plug-in „Lager“ konnte „Zählen“ nicht ausführen').waitFor();
  await withApi(({ workbench }) => workbench.showView('Liste'));
  await read(page.getByText('Das Plug-in „Lager“ konnte dies nicht anzeigen'));
  seen.push(...(await textsInMenus(app)));

  expect(seen.filter((text) => /penumbra(?!-test)|bundle|example\.|com\.acme/i.test(text))).toEqual([]);
  const names = ['Files', 'Karten', 'Lager', 'Liste', 'Zählen', 'Electron', 'Chromium', 'Deutsch', 'English', 'LF'];
  const known = new Set([...germanWords(), ...names]);
  const isGerman = (text: string) => wordsOf(text.replace(DATA, '')).every((word) => known.has(word));
  expect([...new Set(seen)].filter((text) => !isGerman(text))).toEqual([]);
});
