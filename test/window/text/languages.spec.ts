import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, tempFolder, writeFiles } from '../../support/bundles';
import { examplesIn } from '../../support/manual';
import { merge } from '../../support/specs';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { notifications } from '../workbench';
import { launchEditing, press } from './text';

const [, manifest, pluginXml, sqlClass] = examplesIn('languages.md', 'Adding a language');
const sql = { pluginXml, files: { 'META-INF/MANIFEST.MF': manifest, 'renderer/Sql.ts': sqlClass } };

/** As npm leaves it: the language's package, and a second CodeMirror beside it. */
function pluginsWithSqlLibrary() {
  const plugins = tempFolder();
  const libraries = ['lang-sql', 'autocomplete', 'language', 'state', 'view'].map((name) => `@codemirror/${name}`);
  for (const name of [...libraries, '@lezer/common', '@lezer/highlight', '@lezer/lr']) {
    cpSync(join(REPOSITORY, 'node_modules', name), join(plugins, 'com.acme.sql', 'node_modules', name), {
      recursive: true,
    });
  }
  return plugins;
}

test('the manual’s SQL completes in a file, and the file is plain text once that bundle has gone', async ({
  launch,
}) => {
  const plugins = pluginsWithSqlLibrary();
  const { page, open, status, expectText, errors } = await launchEditing(launch, { 'com.acme.sql': sql }, { plugins });
  const file = join(writeFiles(tempFolder(), { 'Report.SQL': 'select * from ' }), 'Report.SQL');
  await open(file, 1, 15);
  await expect(status).toContainText('SQL');
  await expect(page.locator('.cm-line span').first()).toHaveText('select');
  await page.keyboard.type('cust');
  await page.getByRole('option', { name: 'customers' }).click();
  await expectText(file, 'select * from customers');

  rmSync(join(plugins, 'com.acme.sql'), { recursive: true });
  await expect(status).toContainText('Plain text');
  await expect(page.locator('.cm-line span')).toHaveCount(0);
  expect(await errors()).toEqual([]);
});

test('the manual’s CodeField edits, undoes and finds in a view, in the user’s font size', async ({ launch }) => {
  const query = {
    pluginXml: `<extension point="penumbra.workbench.views">
      <view id="query" name="Query" class="com.acme.sql.Framed" open="true" relative="penumbra.console.view" relationship="right"/>
    </extension>`,
    files: {
      'renderer/Query.tsx': examplesIn('languages.md', 'The editor in a view')[0],
      'renderer/Framed.tsx': `import { Query } from './Query';
        export const Framed = () => <div className="pn-fill"><button>Run</button><div style={{ height: 120 }}><Query /></div></div>;`,
    },
  };
  const bundles = { 'com.acme.sql': merge(sql, query) };
  const { page, withApi, errors } = await launchEditing(launch, bundles, { plugins: pluginsWithSqlLibrary() });
  const field = page.getByRole('textbox', { name: 'Query' });
  await field.click();
  await expect(page.locator('.cm-editor')).toHaveCSS('height', '120px');
  await page.keyboard.insertText('select 1');
  await expect(field.locator('span').first()).toHaveText('select');
  await press(page, 'Mod+z');
  await expect(field).toHaveText('');
  await press(page, 'Mod+Shift+Z', 'Mod+f');
  await page.keyboard.type('ect');
  await expect(page.getByText('1 of 1')).toBeVisible();

  await withApi(({ preferences }) => preferences.set('penumbra.editor.text.fontSize', 20));
  await withApi(({ preferences }) => preferences.set('penumbra.editor.text.tabWidth', 8));
  await expect(field).toHaveCSS('font-size', '20px');
  await expect(field).toHaveCSS('tab-size', '8');
  await expectAccessible(page);
  expect(await errors()).toEqual([]);
});

test('a language that fails, or whose server is not installed, costs only the help', async ({ launch }) => {
  const python = { pluginXml: examplesIn('languages.md', 'A language server')[0].replace('pylsp', 'no-such-server') };
  const broken = {
    pluginXml: `<extension point="penumbra.editor.text.languages"><language id="x" name="X" extensions="x" class="X"/></extension>`,
    files: { 'renderer/X.ts': 'export class X { getExtensions() { return { not: "an extension" }; } }' },
  };
  const { page, open, expectText, errors } = await launchEditing(launch, { python, broken });
  const folder = writeFiles(tempFolder(), { 'a.py': '', 'b.py': '', 'c.x': '' });
  for (const name of ['a.py', 'b.py', 'c.x']) {
    await open(join(folder, name));
    await page.keyboard.type('pass');
    await expectText(join(folder, name), 'pass');
  }
  await expect(notifications(page).getByText('The program "no-such-server" is not installed.')).toHaveCount(1);
  await expect(notifications(page)).toContainText('support for X could not be loaded');
  expect(await errors()).toMatchObject([{ message: expect.stringContaining('The language "x" of broken') }]);
});

/** Marks each "bad" as an error by itself, explains with HTML, and notes its process in the project's folder. */
const SMALL_SERVER = `require('node:fs').writeFileSync('pid', String(process.pid));
  const send = (body) => { const text = JSON.stringify(body); process.stdout.write('Content-Length: ' + Buffer.byteLength(text) + '\\r\\n\\r\\n' + text); };
  process.stdin.on('data', (data) => String(data).split(/Content-Length: \\d+\\s+/).filter(Boolean).map((text) => JSON.parse(text)).forEach(({ id, method, params }) => {
    if (method === 'initialize') send({ id, result: { capabilities: { textDocumentSync: 1, hoverProvider: true } } });
    if (method === 'textDocument/hover') send({ id, result: { contents: { kind: 'markdown', value: '**Größe** <img src="x"><form>text</form>' } } });
    const text = params?.textDocument?.text ?? params?.contentChanges?.[0].text;
    const at = (character) => ({ line: 0, character });
    if (text !== undefined) send({ method: 'textDocument/publishDiagnostics', params: { uri: params.textDocument.uri,
      diagnostics: [...text.matchAll(/bad/g)].map(({ index }) => ({ range: { start: at(index), end: at(index + 3) }, message: 'Bad' })) } });
  }));`;

const yamlWith = (server: string) => ({
  pluginXml: `<extension point="penumbra.editor.text.languages">
    <language id="yaml" name="YAML" extensions="yml"><server class="com.acme.yaml.Server"/></language>
  </extension>`,
  files: {
    'main/Server.ts': examplesIn('languages.md', 'A server that your bundle brings')[0],
    'main/server.js': server,
  },
});

test('a server that never gets started is given up on, with its reason in the log', async ({ launch }) => {
  const refusing = SMALL_SERVER.replace('result: { capabilities', `error: { message: 'No licence', data`);
  const { page, open, errors, withApi } = await launchEditing(launch, { 'com.acme.yaml': yamlWith(refusing) });
  await open(join(writeFiles(tempFolder(), { 'a.yml': 'text' }), 'a.yml'));
  await expect(notifications(page)).toContainText('Help with YAML is not available');
  expect(JSON.stringify(await withApi(({ log }) => log.read()))).toContain('No licence');
  expect(await errors()).toEqual([]);
});

test('a bundle’s own server marks errors, cannot put HTML into the page, and comes back after a crash', async ({
  launch,
}) => {
  const { page, open, editor, errors } = await launchEditing(launch, { 'com.acme.yaml': yamlWith(SMALL_SERVER) });
  const folder = writeFiles(tempFolder(), { 'ä #1.yml': 'a bad word' });
  await open(join(folder, 'ä #1.yml'));
  await expect(editor.locator('.cm-lintRange-error')).toHaveText(['bad']);
  await press(page, 'F2');
  await expect(editor.locator('.cm-lsp-hover-tooltip strong')).toHaveText('Größe');
  await expect(editor.locator('.cm-lsp-hover-tooltip :is(img, form)')).toHaveCount(0);

  const pid = () => Number(readFileSync(join(folder, 'pid'), 'utf8'));
  const first = pid();
  process.kill(first, 'SIGKILL');
  await page.keyboard.type('bad ');
  await expect(editor.locator('.cm-lintRange-error')).toHaveText(['bad', 'bad']);
  expect(pid()).not.toBe(first);
  expect(await errors()).toEqual([]);
});
