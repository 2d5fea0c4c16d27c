import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { attribute, extending, itemPoint, requiring, type Specs, write } from './support';

const CORE = itemPoint(`<attribute name="k" use="default" value="v"/>${attribute('class', 'kind="java"', 'required')}`);

/** Runs a command beside a `plugins` folder with these bundles. */
async function run(args: string[], specs: Specs) {
  const cwd = tempFolder();
  write(specs, join(cwd, 'plugins'));
  return { cwd, ...(await runCli(args, { cwd })) };
}

test('inspect --json gives attributes as written, withheld elements too, and only extensions whose point is there', async () => {
  const { code, stdout } = await run(['inspect', '--json', 'plugins'], {
    core: CORE,
    a: { pluginXml: '<extension point="core.p"><item n="007">text</item></extension><extension point="no.where"/>' },
    b: requiring('gone'),
  });
  const { bundles, extensionPoints, extensions } = JSON.parse(stdout);
  expect(code).toBe(0);
  expect(bundles).toMatchObject([
    { id: 'a', version: '1.0.0', resolved: true },
    { id: 'b', resolved: false },
    { id: 'core' },
  ]);
  expect(extensionPoints).toEqual([{ id: 'core.p', label: 'P', contributor: 'core' }]);
  expect(extensions).toEqual([
    {
      point: 'core.p',
      id: null,
      label: '',
      contributor: 'a',
      elements: [{ name: 'item', attributes: { n: '007' }, value: 'text', children: [] }],
    },
  ]);
});

test('inspect draws a tree', async () => {
  const { stdout } = await run(['inspect', 'plugins'], {
    core: CORE,
    a: { ...extending('<item class="a.C"/>'), ...requiring('core') },
    b: requiring('gone'),
  });
  expect(stdout).toContain(
    'a 1.0.0 resolved plugins/a\n├─ requires core\n└─ extends core.p\n   └─ <item class="a.C">\n',
  );
  expect(stdout).toContain('b 1.0.0 unresolved plugins/b\n├─ b requires gone, which is not installed.');
});

test('check compiles classes and packages and follows their imports, without running them', async () => {
  const specs = {
    core: {
      ...CORE,
      headers: { 'Export-Package': 'core' },
      files: { ...CORE.files, 'common/index.ts': 'export const = 1;' },
    },
    a: extending('<item class="a.Unwired"/><item class="a.Fine"/>', {
      'main/Unwired.ts': "import './helper';\nexport class Unwired {}",
      'main/helper.ts': "\nimport { x } from 'core';\nconsole.log(x);",
      'main/Fine.ts': "import { writeFileSync } from 'node:fs';\nwriteFileSync('ran', '');\nexport class Fine {}",
    }),
  };
  const { code, stdout, cwd } = await run(['check', '--json', 'plugins'], specs);
  expect(code).toBe(1);
  expect(JSON.parse(stdout).problems).toMatchObject([
    {
      severity: 'error',
      code: 'package-not-wired',
      bundle: 'a',
      file: 'plugins/a/main/helper.ts',
      line: 2,
      column: 19,
      remedy: expect.stringContaining('"Require-Bundle: core"'),
    },
    {
      severity: 'error',
      code: 'compile-error',
      bundle: 'core',
      file: 'plugins/core/common/index.ts',
      line: 1,
      column: 14,
      remedy: expect.any(String),
    },
  ]);
  expect(existsSync(join(cwd, 'ran'))).toBe(false);
  expect(await runCli(['check', '--descriptors-only', 'plugins'], { cwd })).toMatchObject({
    code: 0,
    stdout: 'No problems in 2 bundles.\n',
  });
});

test("check takes a single bundle, checks it against the platform's schemas, and prints as a compiler does", async () => {
  const { code, stdout } = await run(['check', 'plugins/a/', 'plugins/a'], {
    a: { pluginXml: '<extension point="penumbra.actions.handlers">\n  <ActionHandler id="x"/></extension>' },
  });
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /^plugins\/a\/plugin.xml:5:3 error missing-attribute\n {2}<ActionHandler> needs a "handlerClass"/,
  );
  expect(stdout).toMatch(/\n1 error and 0 warnings in 1 bundle.\n$/);
});

test('warnings alone leave the exit code at 0', async () => {
  const { code, stdout } = await runCli(['check', writeFiles(tempFolder(), { 'docs/a.txt': '' })]);
  expect([code, stdout]).toEqual([0, expect.stringContaining('warning not-a-bundle')]);
});

test.each([[['check']], [['inspect', '--json', 'missing']]])('%j is a wrong call', async (args) => {
  expect(await runCli(args)).toMatchObject({ code: 2, stdout: '' });
});

test('the shipped bundles have no problem', async () => {
  const { code, stdout } = await runCli(['check', 'platform', 'plugins'], { cwd: REPOSITORY });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^No problems/)]);
});
