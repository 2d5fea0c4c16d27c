import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, tempFolder, writeBundle } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { notifications, tab } from '../workbench';
import { launchEditing, press } from './text';

const MAIN = `import { workbench } from 'penumbra-rcp';\nimport { twice } from './maths';\nexport const four = twice(2);\n`;
const MATHS = `/** Doubles a number. */\r\nexport const twice = (n: number): number => n * 2;\r\n`;
const hello = { files: { 'main/Main.ts': MAIN, 'main/maths.ts': MATHS } };

/** The plug-ins folder of a project that has installed TypeScript. */
function pluginsWithTypeScript() {
  const project = join(tempFolder(), 'my project');
  for (const name of ['node_modules', 'plugins']) mkdirSync(join(project, name), { recursive: true });
  symlinkSync(join(REPOSITORY, 'node_modules', 'typescript'), join(project, 'node_modules', 'typescript'), 'junction');
  return join(project, 'plugins');
}

test('a bundle’s source gets errors while typing and completion, from types that keep themselves current', async ({
  launch,
}) => {
  const plugins = pluginsWithTypeScript();
  const { page, open, editor, errors } = await launchEditing(launch, { hello }, { plugins });
  const marks = editor.locator('.cm-lintRange-error');
  await open(join(plugins, 'hello', 'main', 'Main.ts'), 4, 1);
  await page.keyboard.insertText(`export const n: number = 'text';\n`);
  await expect(marks).toHaveText(['n']);
  await page.keyboard.type('workbench.showP');
  await page.getByRole('option', { name: /showPerspective/ }).click();

  await page.keyboard.insertText(
    `;\nimport { actions } from 'penumbra-rcp';\nexport const s: string = await actions.run('count');`,
  );
  writeBundle(plugins, 'counter', {
    pluginXml: `<extension point="penumbra.actions.handlers"><ActionHandler id="count" handlerClass="Count"/></extension>`,
    files: { 'main/Count.ts': 'export class Count { run(): number { return 1; } }' },
  });
  await expect(async () => {
    await page.mouse.move(0, 0);
    await editor.locator('.cm-lint-marker-error').last().hover();
    await expect(page.getByText(`Type 'number' is not assignable to type 'string'`)).toBeVisible({ timeout: 1500 });
  }).toPass();
  expect(await errors()).toEqual([]);
});

test('hover, Go to Definition and Rename reach a file that is not open, and the server ends with the last editor', async ({
  launch,
}) => {
  const plugins = pluginsWithTypeScript();
  const { app, page, open, editor, status, text, expectText } = await launchEditing(launch, { hello }, { plugins });
  const [main, maths] = ['Main.ts', 'maths.ts'].map((name) => join(plugins, 'hello', 'main', name));
  const hasServer = () => /--lsp/.test(execFileSync('ps', ['-o', 'args=', '--ppid', String(mainPid)]).toString());
  const mainPid = await app.evaluate(() => process.pid);
  await open(main, 3, 22);
  await expect(async () => {
    await press(page, 'F2');
    await expect(editor.getByText('Doubles a number.')).toBeVisible({ timeout: 1000 });
  }).toPass();
  await press(page, 'F3');
  await expect(text).toHaveAccessibleName('Text of maths.ts');
  await expect(status).toContainText('Line 2, column 14');
  await tab(page, 'Main.ts').click({ button: 'middle' });

  await text.focus();
  await press(page, 'Alt+Shift+R');
  await page.getByRole('dialog').getByRole('textbox').fill('double');
  await press(page, 'Enter');
  await expectText(maths, MATHS.replace('twice', 'double').replaceAll('\r', ''));
  await expectText(main, MAIN.replaceAll('twice', 'double'));

  expect(hasServer()).toBe(true);
  for (const name of ['maths.ts', 'Main.ts']) {
    await tab(page, `${name}, unsaved`).click({ button: 'middle' });
    await page.getByRole('button', { name: /Don.t Save/ }).click();
  }
  await expect.poll(hasServer).toBe(false);
});

test('without TypeScript, the editor says once what to install', async ({ launch }) => {
  const { page, open, plugins } = await launchEditing(launch, { hello });
  for (const name of ['Main.ts', 'maths.ts']) await open(join(plugins, 'hello', 'main', name));
  await expect(notifications(page).getByText(/npm install --save-dev typescript@7/)).toHaveCount(1);
});
