import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { toolPath } from '../../scripts/lib/tools';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { start } from '../support/processes';

/** Lints the files with the repository's rules. Gives the codes of each file's findings. */
async function lint(files: Record<string, string>) {
  const cwd = writeFiles(tempFolder(), {
    '.oxlintrc.json': readFileSync(join(REPOSITORY, '.oxlintrc.json')),
    'scripts/lint-rules.mjs': readFileSync(join(REPOSITORY, 'scripts/lint-rules.mjs')),
    ...files,
  });
  const { stdout } = await start(process.execPath, [toolPath('oxlint'), '--format', 'json'], { cwd }).ended;
  const codes = Object.fromEntries(Object.keys(files).map((file) => [file, [] as string[]]));
  for (const { filename, code } of JSON.parse(stdout).diagnostics) codes[filename.replaceAll(sep, '/')].push(code);
  return codes;
}

/** Fails unless each of the files has just these findings. */
async function expectInEach(files: Record<string, string>, codes: string[]) {
  expect(await lint(files)).toEqual(Object.fromEntries(Object.keys(files).map((file) => [file, codes])));
}

const importing = (path: string) => `import { thing } from '${path}';\nconsole.log(thing);\n`;

test('the layer rule stops an import that points the wrong way', () =>
  expectInEach(
    {
      'src/host/a.ts': importing('../kernel/model'),
      'src/host/b.ts': importing('node:fs'),
      'src/kernel/deep/a.ts': importing('../../main/window'),
      'src/kernel/a.ts': importing('../cli/command'),
      'src/kernel/b.ts': importing('electron'),
      'src/kernel/c.ts': importing('../api'),
      'src/main/a.ts': importing('../renderer/context'),
      'src/cli/a.ts': importing('../main/options'),
      'src/preload/a.ts': importing('../kernel/store'),
      'src/renderer/a.tsx': importing('../kernel/store'),
      'src/api/a.ts': importing('../util/errors'),
      'platform/a/main/a.ts': importing('../../../src/util/errors'),
      'examples/a/renderer/a.tsx': importing('../../../src/api'),
    },
    ['eslint(no-restricted-imports)'],
  ));

test('the layer rule allows imports from lower layers, and types from the API', () =>
  expectInEach(
    {
      'src/kernel/a.ts': importing('../util/errors'),
      'src/kernel/b.ts': "import type { Job } from '../api';\nexport type Own = Job;\n",
      'src/main/a.ts': importing('../kernel/store'),
      'src/renderer/a.tsx': importing('../util/errors'),
      'plugins/a/main/a.ts': importing('penumbra-rcp'),
    },
    [],
  ));

test('a return type is required in the source but not in a test', async () => {
  const source = 'export function one() {\n  return 1;\n}\n';
  expect(await lint({ 'src/kernel/a.ts': source, 'test/a.ts': source })).toEqual({
    'src/kernel/a.ts': ['typescript(explicit-function-return-type)'],
    'test/a.ts': [],
  });
});

test.each(['src/kernel', 'platform/a/main'])('an import circle in %s is refused, even one of types', async (folder) => {
  const importingType = (name: string, own: string) =>
    `import type { ${name} } from './${name}';\nexport type ${own} = ${name}[];\n`;
  const files = { [`${folder}/A.ts`]: importingType('B', 'A'), [`${folder}/B.ts`]: importingType('A', 'B') };
  await expectInEach(files, ['import(no-cycle)']);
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
  const codes = await lint({ 'examples/a/renderer/wrong.jsx': wrong, 'examples/a/renderer/right.jsx': right });
  expect(Object.values(codes)).toEqual([Array(3).fill('penumbra(no-accidental-clean-up)'), []]);
});
