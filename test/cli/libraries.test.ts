import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { tempFolder, writeBundle } from '../support/bundles';
import { runCli } from '../support/cli';
import { borrowing, lending } from '../support/shared-library';
import { action, merge } from '../support/specs';
import { typeErrors } from '../support/typescript';

const IMPORTS = `import { next } from '@acme/kit'; import label from '@acme/kit/parts/label';`;

test('types leads to the declarations of a shared library, and pack leaves the unused copy out', async () => {
  const cwd = tempFolder();
  writeBundle(join(cwd, 'plugins'), 'kit', lending('2.1.0-rc.1'));
  const files = { 'main/use.ts': `${IMPORTS}\nexport const a: number = next(), b: boolean = label();` };
  const user = writeBundle(join(cwd, 'plugins'), 'user', merge(borrowing('[2.1,3)'), { files }));
  writeBundle(join(cwd, 'plugins'), 'bare', { headers: { 'Require-Bundle': 'kit' }, files });

  expect(await runCli(['types'], { cwd })).toMatchObject({ code: 0, stderr: '' });
  expect((await typeErrors(join(cwd, 'plugins'))).toSorted()).toEqual(
    ['bare', 'user'].flatMap((id) =>
      ['boolean', 'number'].map((type) => `${id}/main/use.ts: Type 'string' is not assignable to type '${type}'.`),
    ),
  );

  expect(await runCli(['pack', user], { cwd })).toMatchObject({ code: 0 });
  const shipped = Object.keys(unzipSync(readFileSync(join(cwd, 'user_1.0.0.zip'))));
  expect(shipped.filter((name) => name.startsWith('node_modules/'))).toEqual([
    'node_modules/addon/index.js',
    'node_modules/addon/package.json',
  ]);
});

test('check names each slip in sharing a library', async () => {
  const plugins = tempFolder();
  const importing = (id: string, line: string) => action(id, 'return x;', 'renderer', line);
  writeBundle(plugins, 'kit', lending('2.1.0'));
  writeBundle(plugins, 'empty', { headers: { 'Export-Package': '@acme/absent' } });
  writeBundle(plugins, 'old', borrowing('[1,2)'));
  writeBundle(plugins, 'unwired', importing('a', `import x from '@acme/kit/parts/label';`));
  writeBundle(plugins, 'subpath', merge(borrowing('2'), importing('b', `import x from '@acme/kit/parts/lable';`)));
  writeBundle(plugins, 'name', merge(borrowing('2'), importing('c', `import { nxet as x } from '@acme/kit';`)));
  const { stdout } = await runCli(['check', plugins]);
  for (const text of [
    'npm install @acme/absent',
    '2.1.0',
    '"Import-Package: @acme/kit"',
    'Did you mean "@acme/kit/parts/label"?',
    'Did you mean "next"?',
  ]) {
    expect(stdout).toContain(text);
  }
});

test('a sheet that Tailwind has not compiled gets a warning', async () => {
  const plugins = tempFolder();
  const files = { 'renderer/a.css': '.a { @apply p-4; }', 'renderer/b.css': '/*! not @tailwind */' };
  writeBundle(plugins, 'a', merge(action('a', '', 'renderer', `import './a.css'; import './b.css';`), { files }));
  const { stdout } = await runCli(['check', plugins]);
  expect(stdout.match(/@\w+ has no effect/g)).toEqual(['@apply has no effect']);
});
