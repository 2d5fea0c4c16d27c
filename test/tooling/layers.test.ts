import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { toolPath } from '../../scripts/lib/tools';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { start } from '../support/processes';

async function lint(file: string, source: string, others = {}) {
  const cwd = writeFiles(tempFolder(), {
    '.oxlintrc.json': readFileSync(join(REPOSITORY, '.oxlintrc.json')),
    'scripts/lint-rules.mjs': readFileSync(join(REPOSITORY, 'scripts/lint-rules.mjs')),
    [file]: source,
    ...others,
  });
  const { stdout } = await start(process.execPath, [toolPath('oxlint'), '--format', 'json'], { cwd }).ended;
  return JSON.parse(stdout).diagnostics.map(({ code }: { code: string }) => code);
}

const importing = (path: string) => `import { thing } from '${path}';\nconsole.log(thing);\n`;

test.each([
  ['src/host/a.ts', '../kernel/model'],
  ['src/host/a.ts', 'node:fs'],
  ['src/kernel/deep/a.ts', '../../main/window'],
  ['src/kernel/a.ts', '../cli/command'],
  ['src/kernel/a.ts', 'electron'],
  ['src/kernel/a.ts', '../api'],
  ['src/main/a.ts', '../renderer/context'],
  ['src/cli/a.ts', '../main/options'],
  ['src/preload/a.ts', '../kernel/store'],
  ['src/renderer/a.tsx', '../kernel/store'],
  ['src/api/a.ts', '../util/errors'],
  ['platform/a/main/a.ts', '../../../src/util/errors'],
  ['examples/a/renderer/a.tsx', '../../../src/api'],
])('the layer rule stops %s from importing %s', async (file, path) => {
  expect(await lint(file, importing(path))).toEqual(['eslint(no-restricted-imports)']);
});

test.each([
  ['src/kernel/a.ts', '../util/errors'],
  ['src/main/a.ts', '../kernel/store'],
  ['src/renderer/a.tsx', '../util/errors'],
  ['plugins/a/main/a.ts', 'penumbra-rcp'],
])('the layer rule lets %s import %s', async (file, path) => {
  expect(await lint(file, importing(path))).toEqual([]);
});

test('types may come from the API', async () => {
  expect(await lint('src/kernel/a.ts', "import type { Job } from '../api';\nexport type Own = Job;\n")).toEqual([]);
});

test('a return type is required in the source but not in a test', async () => {
  const source = 'export function one() {\n  return 1;\n}\n';
  expect(await lint('src/kernel/a.ts', source)).toEqual(['typescript(explicit-function-return-type)']);
  expect(await lint('test/a.ts', source)).toEqual([]);
});

test.each(['src/kernel', 'platform/a/main'])('an import circle in %s is refused, even one of types', async (folder) => {
  const importingType = (name: string, own: string) =>
    `import type { ${name} } from './${name}';\nexport type ${own} = ${name}[];\n`;
  const codes = await lint(`${folder}/A.ts`, importingType('B', 'A'), { [`${folder}/B.ts`]: importingType('A', 'B') });
  expect(codes).toEqual(['import(no-cycle)', 'import(no-cycle)']);
});

/** Each file of a folder, with the modules that it imports. */
function importsIn(folder: string) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => /\.tsx?$/.test(file));
  const importsOf = (file: string) => readFileSync(join(folder, file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g);
  return files.flatMap((file) => Array.from(importsOf(file), ([, module]) => ({ file, module: module! })));
}

/** The first circle among the files and folders that lie side by side anywhere in `folder`. */
function folderCircle(folder: string) {
  const leadsTo = new Map<string, Set<string>>();
  for (const { file, module } of importsIn(folder).filter((each) => each.module.startsWith('.'))) {
    const from = file.replace(/\.tsx?$/, '').split(sep);
    const to = [...join(dirname(file), module).split(sep), 'index'];
    const depth = from.findIndex((name, at) => name !== to[at]) + 1;
    const [source, target] = [from, to].map((path) => path.slice(0, depth).join('/')) as [string, string];
    leadsTo.set(source, (leadsTo.get(source) ?? new Set()).add(target));
  }
  const cleared = new Set<string>();
  const walk = (node: string, path: string[]): string[] | undefined => {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    if (cleared.has(node)) return undefined;
    const circle = [...(leadsTo.get(node) ?? [])].map((next) => walk(next, [...path, node])).find(Boolean);
    cleared.add(node);
    return circle;
  };
  return [...leadsTo.keys()].map((node) => walk(node, [])).find(Boolean);
}

test('no folder under src/renderer leads back to itself through its siblings', () => {
  expect(folderCircle(join(REPOSITORY, 'src/renderer'))).toBeUndefined();
});

test('a circle of folders is found although no file leads back to itself', () => {
  const folder = writeFiles(tempFolder(), { 'a/one.ts': importing('../b/one'), 'b/two.ts': importing('../a/two') });
  expect(folderCircle(folder)).toEqual(['a', 'b', 'a']);
});

test("the workbench's model imports no library, and so neither React nor dockview", () => {
  const imports = importsIn(join(REPOSITORY, 'src/renderer/model'));
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ module }) => !module.startsWith('.'))).toEqual([]);
});

test('an effect or a ref callback returns the result of a call only on purpose', async () => {
  const lines = (...body: string[]) =>
    `import { useEffect } from 'react';\nexport function View({ node }) {\n${body.join('\n')}\n}\n`;
  const wrong = lines(
    'useEffect(() => node?.scrollIntoView());',
    'useEffect(() => { return node.scrollTo(0, 0); });',
    'return <p ref={(own) => own && own.scrollIntoView()} />;',
  );
  const right = lines('useEffect(() => { node.scrollIntoView(); });', 'useEffect(() => { return node.subscribe(); });');
  const codes = await lint('examples/a/renderer/wrong.jsx', wrong, { 'examples/a/renderer/right.jsx': right });
  expect(codes).toEqual(Array(3).fill('penumbra(no-accidental-clean-up)'));
});
