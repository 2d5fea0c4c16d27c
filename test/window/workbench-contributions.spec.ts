import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { expect, test } from '../support/window';
import { expectAccessible, switchTheme } from './accessibility';
import {
  dragIn,
  expectFocusIn,
  expectStacks,
  menuEntry,
  notifications,
  panel,
  runCommand,
  statusBar,
  tab,
} from './workbench';

const BOTTOM = 'Problems*, Error Log, Progress';
const ONE_PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
const views = (xml: string) => `<extension point="penumbra.workbench.views">${xml}</extension>`;

test('a view loads when it is shown, brings its icon and CSS, and keeps its place while absent', async ({ launch }) => {
  const plugins = tempFolder();
  const bundle = writeBundle(plugins, 'acme', {
    pluginXml: views(`<view id="acme.view" name="&lt;b>Acme" class="acme.View" icon="my (icon).svg" open="true"/>`),
    files: {
      'my (icon).svg':
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><circle cx="8" cy="8" r="6"/></svg>',
      'renderer/view.css': '.acme { color: var(--pn-success) }',
      'renderer/View.tsx': `import './view.css';
        document.body.dataset.acme = 'loaded';
        export const View = () => <p className="acme">Hello</p>;`,
    },
  });
  const { page, data, app } = await launch({ plugins });
  await expectStacks(page, ['Console*, Plug-ins, <b>Acme', BOTTOM]);
  await runCommand(page, 'Reset Layout');
  await expect(page.getByRole('log')).toBeVisible();
  await expect(page.locator('body')).not.toHaveAttribute('data-acme');
  await expect(tab(page, '<b>Acme').locator('.wb-icon-mask')).toHaveCSS('mask-image', /my%20\(icon\)\.svg/);
  await tab(page, '<b>Acme').click();
  await switchTheme(page, 'dark');
  await expect(page.getByText('Hello')).toHaveCSS('color', 'rgb(111, 207, 143)');

  const away = join(tempFolder(), 'acme');
  renameSync(bundle, away);
  await expect(panel(page, '<b>Acme')).toContainText('<b>Acme is not available');
  await expectAccessible(page);
  await app.close();

  const { page: again } = await launch({ plugins, data });
  await expect(panel(again, '<b>Acme')).toContainText('<b>Acme is not available');
  renameSync(away, bundle);
  await expect(panel(again, '<b>Acme')).toHaveText('Hello');

  await again.keyboard.press('Control+W');
  writeBundle(plugins, 'late', {
    pluginXml: `${views(`<view id="late.eager" name="Eager" class="late.View" open="true" relationship="left"/>
      <view id="late.shy" name="Shy" class="late.View" relative="late.eager"/>`)}
      <extension point="penumbra.workbench.perspectives"><perspective id="late.only" name="Late">
        <place view="late.shy"/><place view="nobody.has.this"/>
      </perspective></extension>`,
    files: { 'renderer/View.tsx': 'export default () => <p>Late</p>;' },
  });
  await expect(notifications(again)).toContainText('The view "Shy" is now available.');
  await expect(tab(again, '<b>Acme')).toBeHidden();
  await expect(panel(again, 'Eager')).toHaveText('Late');
  await expect(again.locator(':focus')).toBeVisible();
  await notifications(again).getByRole('button', { name: 'Show View' }).click();
  await expectFocusIn(again, 'Shy');
  await runCommand(again, 'Perspective: Late');
  await expectStacks(again, ['Eager*', 'Shy*, <b>Acme']);
});

test('a view that throws shows the error and Retry, and is logged against its bundle', async ({ launch }) => {
  const plugins = tempFolder();
  writeBundle(plugins, 'faulty', {
    pluginXml: views(`<view id="faulty.render" name="Shaky" class="faulty.Shaky" open="true" relationship="right"/>
      <view id="faulty.load" name="Number" class="faulty.Number"/>
      <view id="faulty.leave" name="Leaver" class="faulty.Leaver"/>`),
    files: {
      'renderer/Shaky.tsx': `export function Shaky() {
        if (!document.body.dataset.mended) throw new Error('No <b>luck</b>');
        return <p>Mended</p>;
      }`,
      'renderer/Number.ts': 'export default 7;',
      'renderer/Leaver.tsx': `import { useEffect } from 'react';
        export function Leaver() {
          useEffect(() => () => { throw new Error('Slammed the door'); }, []);
          return <p>Here</p>;
        }`,
    },
  });
  const { page, output } = await launch({ plugins });
  await expect(panel(page, 'Shaky').getByRole('alert')).toContainText('No <b>luck</b>');
  await expect.poll(output).toMatch(/faulty.*The view "Shaky" failed[^]*Shaky\.tsx:2/);
  await expectAccessible(page);
  await runCommand(page, 'View: Shaky');
  await page.evaluate(() => (document.body.dataset.mended = 'yes'));
  await page.keyboard.press('Enter');
  await expect(panel(page, 'Shaky')).toHaveText('Mended');

  await runCommand(page, 'View: Number');
  await expect(panel(page, 'Number')).toContainText('faulty.Number is not a React component');

  await runCommand(page, 'View: Leaver');
  await expect(panel(page, 'Leaver')).toHaveText('Here');
  await page.keyboard.press('Control+W');
  await expect.poll(output).toMatch(/faulty.*Slammed the door/);
  await expect(panel(page, 'Shaky')).toHaveText('Mended');
});

const tools = {
  pluginXml: `<extension point="penumbra.actions.handlers">
      <ActionHandler id="greet" handlerClass="tools.Greet"/>
      <ActionHandler id="work" handlerClass="tools.Work"/>
    </extension>
    <extension point="penumbra.workbench.commands">
      <command id="greet" label="Meet &amp; Greet" action="greet" key="mod+alt+g" menu="Tools/People"/>
      <command id="work" label="Work" action="work" key="Alt+Mod+G" menu="file"/>
      <command id="lost" label="Lost" action="greeet" key="Mod+Banana"/>
      <command id="thief" label="Thief" action="greet" key="Mod+C"/>
    </extension>
    ${views('<view id="tools.view" name="Tools" class="tools.View" ratio="half" key="F7"/>')}`,
  files: {
    'renderer/View.tsx': 'export default () => null;',
    'main/Greet.ts': `import { workbench } from 'penumbra-rcp';
      export class Greet {
        run({ name }) {
          const buttons = [{ label: 'Ask', action: 'greet', variables: { name: '<i>Ada</i>' } }];
          workbench.notify('Hello, ' + (name ?? 'stranger'), name ? { severity: 'warning' } : { buttons });
        }
      }`,
    'main/Work.ts': `import { Job } from 'penumbra-rcp';
      export class Work {
        run() {
          new Job('Digging', (monitor) => {
            monitor.beginTask('Hole', 4);
            monitor.worked(1);
            return new Promise((resolve) => monitor.signal.addEventListener('abort', resolve));
          }).schedule();
        }
      }`,
  },
};

/** Launches with the tools, and waits until the status bar counts the five slips in their plugin.xml. */
async function launchTools(launch) {
  const plugins = tempFolder();
  const bundle = writeBundle(plugins, 'tools', tools);
  const { app, page, output } = await launch({ plugins });
  await statusBar(page).getByRole('button', { name: 'Problems: 0 errors, 5 warnings' }).click();
  await expectFocusIn(page, 'Problems');
  return { app, page, output, bundle };
}

test('a command runs by its key and its menu, and one that is declared wrongly is a problem', async ({ launch }) => {
  const { app, page } = await launchTools(launch);
  for (const text of [
    '"Work" of tools cannot have the key Ctrl+Alt+G: it runs "Meet & Greet" of tools.',
    '"Thief" of tools cannot have the key Ctrl+C: it runs "Copy" of the workbench.',
    'No extension declares "greeet"',
    '"Banana" is not the name of a key',
    'The ratio "half" is not a number',
  ]) {
    await expect(panel(page, 'Problems')).toContainText(text);
  }
  await page.keyboard.press('F7');
  await expectFocusIn(page, 'Tools');

  await page.keyboard.press('Control+Alt+G');
  expect(await menuEntry(app, ['Tools', 'People', 'Meet & Greet'], true)).toMatchObject({ key: 'Ctrl+Alt+G' });
  await expect(notifications(page)).toContainText('Hello, strangertools · 2 times');
  await page.keyboard.press('F6');
  await expectFocusIn(page, 'Problems');
  await page.keyboard.press('F6');
  await expect(page.getByRole('button', { name: 'Ask' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(notifications(page)).toContainText('Hello, <i>Ada</i>');
  await expect(notifications(page)).not.toContainText('stranger');
});

test('the status bar follows a command that fails, a job, and the removal of their bundle', async ({ launch }) => {
  const { app, page, output, bundle } = await launchTools(launch);
  await runCommand(page, 'Lost');
  await expect(notifications(page).getByRole('alert')).toContainText(/"Lost" failed: .*greeet.*"greet"/);
  await expect.poll(output).toMatch(/tools.*"Lost" failed/);
  await menuEntry(app, ['File', 'Work'], true);
  const job = statusBar(page).getByRole('button', { name: '1 job running' });
  await expect(job).toHaveText('Digging 25%');
  await page.keyboard.press('Control+Shift+N');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(notifications(page)).toHaveText('');
  await expect(statusBar(page).getByRole('button', { name: '1 notification' })).toBeVisible();
  await job.click();
  await expectFocusIn(page, 'Progress');

  await page.keyboard.press('Control+Shift+P');
  await expect(page.getByRole('dialog').getByRole('option').first()).toHaveText('Lost');
  await expectAccessible(page);
  await page.keyboard.type('no such thing\n');
  await expect(page.getByRole('dialog')).toContainText('No command matches.');
  await page.keyboard.press('Escape');
  await expectFocusIn(page, 'Progress');

  renameSync(bundle, join(tempFolder(), 'tools'));
  await expect(statusBar(page).getByRole('button', { name: 'Problems: 0 errors, 0 warnings' })).toBeVisible();
  await expect(job).toBeHidden();
  const menus = () => app.evaluate(({ Menu }) => Menu.getApplicationMenu()!.items.map(({ label }) => label));
  await expect.poll(menus).toEqual(['&File', '&Edit', '&View', '&Window', '&Help']);
});

test('a product names the window, its About box and its first perspective, in the theme chosen', async ({ launch }) => {
  const plugins = tempFolder();
  writeBundle(plugins, 'brand', {
    pluginXml: `<extension point="penumbra.workbench.product">
      <product name="Orbit" icon="icon.png" about="Tracks &lt;satellites>." perspective="penumbra.workbench.develop"/>
    </extension>`,
    files: { 'icon.png': Buffer.from(ONE_PIXEL, 'base64') },
  });
  const { app, page } = await launch({ plugins });
  await expect(statusBar(page)).toContainText('Plug-in Development');
  await expect(page).toHaveTitle('Orbit');
  await menuEntry(app, ['Help', 'About Orbit'], true);
  await expect(page.getByRole('dialog', { name: 'About Orbit' })).toContainText('Tracks <satellites>.');
  await expect(page.getByRole('dialog').locator('img')).toHaveJSProperty('naturalWidth', 1);
  await expectAccessible(page);
  await page.keyboard.press('Enter');

  await runCommand(page, 'Theme: Dark');
  await expect(page.locator('html')).toHaveCSS('background-color', 'rgb(28, 30, 36)');
  await expect.poll(() => app.evaluate(({ nativeTheme }) => nativeTheme.themeSource)).toBe('dark');
  await expect.poll(async () => (await menuEntry(app, ['View', 'Theme', 'Dark'])).checked).toBe(true);
  await menuEntry(app, ['View', 'Theme', 'Follow the System'], true);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');

  await runCommand(page, 'Zoom In');
  await expect.poll(() => page.evaluate(() => devicePixelRatio)).toBeGreaterThan(1);
});

test('a folder or zip that is dropped on the window is installed after a confirmation', async ({ launch }) => {
  const version = (number: string) =>
    writeBundle(tempFolder(), 'com.acme', {
      headers: { 'Bundle-Name': 'Acme Tools', 'Bundle-Version': number, 'Bundle-Activator': 'com.acme.Start' },
      files: { 'main/Start.ts': `export class Start { start() { console.log('Acme ${number} runs'); } }` },
      pluginXml: '<extension point="penumbra.workbench.policy"><connect host="a.test" reason="Maps"/></extension>',
    });
  const [folder, newer] = [version('1.0.0'), version('2.0.0')];
  const zipped = ['META-INF/MANIFEST.MF', 'main/Start.ts'].map((name) => [name, readFileSync(join(newer, name))]);
  const downloads = writeFiles(tempFolder(), {
    'acme.zip': zipSync(Object.fromEntries(zipped)),
    'cat.png': Buffer.alloc(8),
  });
  const { app, page } = await launch({ plugins: tempFolder(), env: { XDG_DATA_HOME: tempFolder() } });
  const dialog = page.getByRole('dialog', { name: 'Install Acme Tools?' });
  await expect(page.getByRole('log')).toBeVisible();

  const drop = await dragIn(page, [folder, join(downloads, 'cat.png')]);
  await expect(page.getByText('to install it')).toBeVisible();
  await drop();
  await expect(dialog).toContainText('Acme Tools 1.0.0');
  await expect(dialog).toContainText('runs with your user rights');
  await expect(dialog).toContainText('Its views may reach a.test. Maps');
  await expect(page.getByText('cat.png cannot be opened: it is not text')).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await expect(dialog).toBeHidden();

  await app.evaluate(({ dialog: native }, path) => {
    native.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
  }, folder);
  await runCommand(page, 'Install Plug-in from Folder');
  // Nothing is replaced, so Cancel had installed nothing.
  await expect(dialog).not.toContainText('replaces');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('log')).toContainText('Acme 1.0.0 runs');

  const dropZip = await dragIn(page, [join(downloads, 'acme.zip')]);
  await dropZip();
  await expect(dialog).toContainText('It replaces version 1.0.0');
  await dialog.getByRole('button', { name: 'Install' }).click();
  await expect(page.getByRole('log')).toContainText('Acme 2.0.0 runs');
});
