/** One packaged app: what is in it, and what an outside author can do with nothing else. */
import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FolderTree } from '../../src/kernel/bundles/folder';
import { Compiler } from '../../src/kernel/compiler/compiler';
import { readPrecompiled } from '../../src/kernel/compiler/precompiled';
import { startPlatform } from '../../src/testing';
import { type BundleSpec, stampsOf, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { LINUX_ELECTRON, packageAround } from '../support/packaging';
import { action, merge, product, requiring } from '../support/specs';
import { typeErrors } from '../support/typescript';

const LEDGER = product('name="Ledger"', '', {
  headers: { 'Export-Package': 'ledger.api', 'Require-Bundle': 'penumbra.editor.text' },
  files: {
    'common/ledger/api.ts': "import { rate } from './rate'; export const tax = (net: number) => net * rate;",
    'common/ledger/rate.ts': 'export const rate = 2;',
    'node_modules/sums/package.json': '{ "name": "sums", "version": "1.2.3", "license": "ISC" }',
    'node_modules/sums/LICENSE': 'Copyright the authors of sums',
  },
});
const ADD_ON = merge(
  requiring('com.acme.app'),
  action('mine.tax', 'return tax(21);', 'main', "import { tax } from 'ledger.api';"),
);

describe.runIf(process.platform === 'linux' && process.arch === 'x64')('a packaged app', () => {
  const app = join(tempFolder(), 'Büro "apps"');
  const inside = join(app, 'resources/app');
  let stamps: string[];

  function project(spec: BundleSpec = ADD_ON) {
    const cwd = tempFolder();
    writeBundle(join(cwd, 'plugins'), 'mine', spec);
    return { cwd, penumbra: (...args: string[]) => runCli([...args, '--target', app], { cwd }) };
  }

  beforeAll(async () => {
    const { code, stderr, dist } = await packageAround(LINUX_ELECTRON, LEDGER, []);
    if (code !== 0) throw new Error(stderr);
    renameSync(join(dist, 'Ledger-linux-x64'), app);
    stamps = stampsOf(app);
  }, 180_000);

  test("carries the licences of the platform's libraries and of the product's, and no command line", () => {
    const licences = readFileSync(join(inside, 'THIRD-PARTY-LICENSES.md'), 'utf8');
    for (const name of ['react', 'esbuild', '@codemirror/state']) expect(licences).toContain(`\n## ${name} - `);
    expect(licences).toContain('## sums - 1.2.3 (ISC)\n\nCopyright the authors of sums');
    const unused = ['out/main/cli.js', 'templates', 'node_modules/@rgrove', 'node_modules/esbuild/bin'];
    expect(unused.filter((path) => existsSync(join(inside, path)))).toEqual([]);
  });

  test.each([
    ['bundles/com.acme.app_1.0.0', 'common/ledger/api.ts', 'main'],
    ['platform/penumbra.console', 'renderer/ConsoleView.tsx', 'renderer'],
  ] as const)('has for %s, wherever it is moved, what compiling there would give', async (bundle, path, side) => {
    const [root, folder] = [join(inside, bundle), tempFolder()];
    const places = { app: inside, cache: join(folder, 'code') };
    renameSync(join(inside, 'compiled'), join(folder, 'aside'));
    const fresh = await new Compiler(folder, inside).compile({ files: new FolderTree(root), path }, side);
    renameSync(join(folder, 'aside'), join(inside, 'compiled'));
    stamps = stampsOf(app);
    const facts = ({ script, map, entry, inputs }: any) => ({ script, map, entry, inputs: inputs.toSorted() });
    if (!fresh.ok) throw new Error(fresh.errors[0].message);
    expect(facts(readPrecompiled(places, { root, path, side }))).toEqual(facts(fresh.program));
    if (side === 'main') return;
    expect(facts(readPrecompiled(places, { root, path: '[libraries]', side }))).toEqual(facts(fresh.libraries));
  });

  test('check finds its packages, its libraries, and a platform bundle that it lacks', async () => {
    const state = { 'renderer/mine/ui.ts': "export { EditorState } from '@codemirror/state';" };
    const headers = { 'Import-Package': '@codemirror/state', 'Export-Package': 'mine.ui' };
    const fine = await project(merge(ADD_ON, { headers, files: state })).penumbra('check', 'plugins');
    expect(fine).toMatchObject({ code: 0, stdout: 'No problems in 1 bundle.\n', stderr: '' });
    expect((await project(requiring('penumbra.pde')).penumbra('check', 'plugins')).stdout).toContain(
      'missing-dependency',
    );
  });

  test('types leads to its sources', async () => {
    const files = { 'main/slip.ts': "import { tax } from 'ledger.api'; tax('1');" };
    const { cwd, penumbra } = project(merge(requiring('com.acme.app'), { files }));
    expect(await penumbra('types')).toMatchObject({ code: 0, stderr: '' });
    expect(await typeErrors(join(cwd, 'plugins'))).toEqual([expect.stringMatching(/slip\.ts.*'string'/)]);
  });

  test("types covers the libraries behind the platform's packages", async () => {
    const packages = ['', '.csv', '.form', '.table', '.tree'].map((name) => `import 'penumbra.widgets${name}';`);
    const files = { 'renderer/all.ts': [...packages, "import 'penumbra.editor.text';"].join('\n') };
    const { cwd, penumbra } = project(merge(requiring('penumbra.widgets, penumbra.editor.text'), { files }));
    await penumbra('types');
    expect(await typeErrors(join(cwd, 'plugins'))).toEqual([]);
  });

  test('pack and publish take a bundle that needs it', async () => {
    const { cwd, penumbra } = project();
    expect(await penumbra('pack', 'plugins/mine')).toMatchObject({ code: 0 });
    await runCli(['key', 'site.key'], { cwd });
    expect(await penumbra('publish', 'plugins/mine', '--site=site', '--key=site.key')).toMatchObject({ code: 0 });
  });

  test('run starts its own program, on a data folder that is not the one for real work', async () => {
    const { cwd } = project();
    const link = join(cwd, 'ledger');
    symlinkSync(join(app, 'ledger'), link);
    const { stdout } = await runCli(['run', '--target', link], { cwd, env: { DISPLAY: 'unused' } });
    expect(stdout).toContain(`${app}/ledger --plugins=${cwd}/plugins --data=`);
    expect(stdout).toMatch(/Ledger \(development\) --developer-tools/);
    expect(readdirSync(join(cwd, 'plugins'))).toEqual(['mine']);
  });

  test('a headless run and startPlatform have its bundles', async () => {
    const { cwd, penumbra } = project();
    expect(await penumbra('run', '--headless', '--action=mine.tax')).toMatchObject({ code: 0, stdout: '42\n' });
    const platform = await startPlatform({ plugins: [join(cwd, 'plugins')], target: app });
    onTestFinished(platform.stop);
    expect(await platform.actions.run('mine.tax')).toBe(42);
  });

  test('none of that has written into it', () => {
    expect(stampsOf(app)).toEqual(stamps);
  });

  test('what was compiled ahead is not used once a source has changed', () => {
    const key = {
      root: join(inside, 'bundles/com.acme.app_1.0.0'),
      path: 'common/ledger/api.ts',
      side: 'main',
    } as const;
    appendFileSync(join(key.root, 'common/ledger/rate.ts'), '//');
    expect(readPrecompiled({ app: inside, cache: tempFolder() }, key)).toBeUndefined();
  });

  test('another version of Penumbra is named, with the command to get it', async () => {
    writeFiles(inside, { 'package.json': '{ "name": "ledger", "productName": "Ledger", "penumbra": "9.0.0" }' });
    const { stderr } = await project().penumbra('check', '--descriptors-only', 'plugins');
    expect(stderr).toMatch(/Ledger was built with Penumbra 9\.0\.0.*penumbra-rcp@9\.0\.0/);
  });
});

test('a target that is no app is a wrong call', async () => {
  const outcome = await runCli(['check', '.', '--target', tempFolder()]);
  expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining('not an app that was made with Penumbra') });
});
