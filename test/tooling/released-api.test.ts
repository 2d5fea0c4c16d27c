import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { typeErrors } from '../support/typescript';

const ENTRY_POINTS: Record<string, string> = {
  '`penumbra-rcp`': 'api/index.d.ts',
  '`penumbra-rcp/react`': 'api/react.d.ts',
  '`penumbra-rcp/testing`': 'testing/index.d.ts',
};

/** Another test keeps this file up to date. */
const TODAY = readFileSync(join(REPOSITORY, 'docs', 'api-report.md'), 'utf8');
for (const [title, name] of TODAY.matchAll(/(?<=^## )`(penumbra\..*)`/gm)) ENTRY_POINTS[title] = `${name}.d.ts`;

/** An API report as the declaration files that it was made from. */
function filesOf(report: string, folder: string) {
  const sections = report.replaceAll('\r\n', '\n').matchAll(/^## (.*)\n\n```ts\n([^]*?)^```/gm);
  return Object.fromEntries(
    Array.from(sections, ([, name, code]) => [`${folder}/${ENTRY_POINTS[name] ?? name}`, code]),
  );
}

/** What the compiler says if each of today's values is used as the release's, and each of its types is imported. */
function breaksSince(report: string, today: string) {
  // The compiler cannot tell that two copies of this type are the same. So while its text is unchanged, both use one.
  const shared = `export type Remote<Service> = import('../../now/api/index.js').Remote<Service>;`;
  const remote = /^export type Remote<[^]*?^};/m;
  const old = filesOf(
    report.replace(remote, (text) => (today.includes(text) ? shared : text)),
    'old',
  );
  const entryOf = (file: string) => Object.values(ENTRY_POINTS).find((entry) => file === `old/${entry}`);
  const uses = Object.entries(old).flatMap(([file, code]) => {
    const entry = (entryOf(file) ?? 'api/index.d.ts').replace('.d.ts', '.js');
    const types = Array.from(code.matchAll(/^export (?:interface|type) (\w+)/gm), ([, name]) => name);
    const values = entryOf(file)
      ? `null! as typeof import('./now/${entry}') satisfies typeof import('./old/${entry}');`
      : [];
    return [`export type { ${types.join(', ')} } from './now/${entry}';`, values].flat();
  });
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'preserve', types: [] };
  return typeErrors(
    writeFiles(tempFolder(), {
      ...old,
      ...filesOf(today, 'now'),
      'uses.ts': uses.join('\n'),
      'tsconfig.json': JSON.stringify({ compilerOptions, files: ['uses.ts'] }),
    }),
  );
}

test.each(['8232315', '4b51c6a'])('today’s API can stand in for that of release %s', async (release) => {
  const report = readFileSync(join(REPOSITORY, 'test', 'released', `${release}-api.txt`), 'utf8');
  expect(await breaksSince(report, TODAY)).toEqual([]);
});

test('taking away a method or a widget is found', async () => {
  const broken = TODAY.replace(/^ +getDataFolder\(.*\n/m, '').replace('function Wizard(', 'function Guide(');
  const errors = (await breaksSince(TODAY, broken)).join();
  expect(errors).toContain('getDataFolder');
  expect(errors).toContain('Wizard');
});
