import childProcess from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { checkFolders } from '../../src/cli/check';
import { Modules } from '../../src/host/modules';
import { Scope } from '../../src/host/scope';
import { readBundle } from '../../src/kernel/bundles';
import { Compiler } from '../../src/kernel/compiler/compiler';
import { withEsbuild } from '../../src/node-host/modules/esbuild';
import { Loader } from '../../src/node-host/modules/loader';
import type { Settings } from '../../src/node-host/modules/settings';
import { translate } from '../../src/node-host/modules/translate';
import { type Files, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { merge, talkative, view } from '../support/specs';

async function problemsOf(prelude: string, files: Files, folder = tempFolder()) {
  writeBundle(folder, 'a', merge(view('a', 'null', `\n${prelude}`), { files }));
  const { problems } = await checkFolders([folder]);
  return problems.map(
    (one) => `${one.file.slice(folder.length)}:${one.line} ${one.severity} ${one.message} ${one.remedy}`,
  );
}

const LIBRARY = {
  'node_modules/shapes/index.js': `export { circle } from './lib/circle.js'; export const square = 4;`,
  'node_modules/shapes/lib/circle.js': 'export const circle = 0;',
  'node_modules/broken/index.js': 'export const = ;',
};

test("a bundle's classes share one script of libraries, which a save leaves alone and an update does not", async () => {
  const [cache, folder] = [tempFolder(), tempFolder()];
  const location = writeBundle(folder, 'a', {
    files: {
      ...LIBRARY,
      'renderer/One.ts': `export { square } from 'shapes';`,
      'renderer/Two.ts': `export { circle } from 'shapes/lib/circle';`,
      'renderer/Unused.ts': `import 'broken'; import 'shapes/absent';`,
    },
  });
  const librariesOf = async (compiler: Compiler) => {
    const { files } = readBundle(location).bundle!;
    const results = await Promise.all(
      ['One', 'Two'].map((name) => compiler.compile({ files, path: `renderer/${name}.ts` }, 'renderer')),
    );
    const [one, two] = results.map((result) => (result.ok ? result.libraries : undefined));
    expect(two).toBe(one);
    return one!;
  };
  const compiler = new Compiler(cache);
  const first = await librariesOf(compiler);
  expect(first.script.match(/circle = 0/g)).toHaveLength(1);
  writeFiles(location, { 'renderer/One.ts': `export { circle } from 'shapes';`, 'renderer/New.ts': '' });
  expect(await librariesOf(compiler)).toBe(first);
  expect(await librariesOf(new Compiler(cache))).toEqual(JSON.parse(JSON.stringify(first)));
  writeFiles(location, { 'node_modules/shapes/lib/circle.js': 'export const circle = 360;' });
  expect((await librariesOf(compiler)).script).toContain('circle = 360');
});

const PURE = {
  'node_modules/pure/package.json': '{ "sideEffects": false }',
  'node_modules/pure/index.js': `export { a } from './a.js'; export { b, c } from './b.js'; export default 'standard';`,
  'node_modules/pure/a.js': `export const a = String('first');`,
  'node_modules/pure/b.js': `export const b = String('second'); export const c = 3;`,
  'node_modules/pure/plain.js': `exports.a = 'first'; exports.b = 'second';`,
  'renderer/One.ts': `import standard, { a as one, type T, Shape } from 'pure'; export const s: Shape = standard + one;`,
};

async function compileOne(location: string, compiler = new Compiler(tempFolder())) {
  const result = await compiler.compile(
    { files: readBundle(location).bundle!.files, path: 'renderer/One.ts' },
    'renderer',
  );
  return result.ok ? result.libraries! : expect.unreachable(result.errors[0]?.message);
}

test('of a library without side effects only what is used is compiled, until a save asks for more', async () => {
  const [location, compiler] = [writeBundle(tempFolder(), 'a', { files: PURE }), new Compiler(tempFolder())];
  const saved = (names: string) => {
    writeFiles(location, { 'renderer/One.ts': `export { ${names} } from 'pure';` });
    return compileOne(location, compiler);
  };
  const part = await compileOne(location, compiler);
  expect(part.script).toContain('first');
  expect(part.script).not.toContain('second');
  expect(await saved('a')).toBe(part);
  const whole = await saved('a, c');
  expect(whole.script).toContain('second');
  expect(await saved('b')).toBe(whole);
});

test.for<[string, Files]>([
  ['a namespace', { 'renderer/Two.ts': `import * as all from 'pure';` }],
  ['export *', { 'renderer/Two.ts': `export * from "pure";` }],
  ['import()', { 'renderer/Two.ts': 'import(`pure`);' }],
  ['a list with a comment', { 'renderer/Two.ts': `import { /* a, */ b } from 'pure';` }],
  ['a file that looks like a tool’s', { '.made/theme.config.ts': `import{b}from'pure'` }],
  ['a library further down', { 'renderer/node_modules/x/index.js': `export { b } from 'pure';` }],
  ['JSX', { 'renderer/Two.tsx': '/** @jsxImportSource pure */' }],
  ['CommonJS', { 'renderer/One.ts': `export { a } from 'pure/plain';` }],
  ['a library with side effects', { 'node_modules/pure/package.json': '{}' }],
])('the rest of a library is not left out for %s', async ([, files]) => {
  const { script } = await compileOne(writeBundle(tempFolder(), 'a', { files: { ...PURE, ...files } }));
  expect(script).toContain('second');
});

test.for<[string, string, Files, RegExp]>([
  [
    'a name that a library without side effects lacks',
    `import { sqare } from 'shapes'; sqare();`,
    { 'node_modules/shapes/package.json': '{ "sideEffects": false }' },
    /View.tsx:2 error .*Did you mean "square"/,
  ],
  [
    'a name that a library lacks',
    `import { sqare } from 'shapes'; sqare();`,
    {},
    /View.tsx:2 error .*Did you mean "square"/,
  ],
  ['a file that a library lacks', `import 'shapes/absent';`, {}, /View.tsx:2 error Could not resolve "shapes\/absent"/],
  ['a syntax error in a library', `import 'broken';`, {}, /broken.index.js:1 error Expected identifier/],
  [
    'a syntax error in a style sheet',
    `import './a.css';`,
    { 'renderer/a.css': '.a {}\n.b { color red }' },
    /a.css:2 warning Expected ":"/,
  ],
  [
    'a missing image',
    `import './a.css';`,
    { 'renderer/a.css': '\n\n.a { background: url(no.png) }' },
    /a.css:3 error Could not resolve/,
  ],
  [
    'a file of the main side',
    `import a from '../main/a.sql?raw'; a.at(0);`,
    { 'main/a.sql': '' },
    /View.tsx:2 error Code in main/,
  ],
  [
    'a file of an unknown kind',
    `import './a.sql';`,
    { 'renderer/a.sql': '' },
    /View.tsx:2 error .sql files cannot be imported. Add \?raw/,
  ],
  [
    'a syntax error in a worker',
    `new Worker(new URL('./w.ts', import.meta.url));`,
    { 'renderer/w.ts': '\n\nlet = ;' },
    /w.ts:3 error/,
  ],
  [
    'the API in a worker',
    `import W from './w?worker'; new W();`,
    { 'renderer/w.ts': `import 'penumbra-rcp';` },
    /w.ts:1 error A worker has/,
  ],
  [
    'a tsconfig.json that is no JSON',
    '',
    { 'tsconfig.json': '{\n"a" 1 }' },
    /tsconfig.json:2 warning This is not JSON/,
  ],
])('check reports %s', async ([, prelude, files, expected]) => {
  expect(await problemsOf(prelude, { ...LIBRARY, ...files })).toEqual([expect.stringMatching(expected)]);
});

test('a library in the window gets nothing from above its bundle, unless a link leads there', async () => {
  const folder = writeFiles(tempFolder(), { 'node_modules/above/index.js': `exports.word = 'from above';` });
  const files = { 'renderer/A.ts': `import 'inner';`, 'node_modules/inner/index.js': `require('above');` };
  const location = writeBundle(folder, 'a', { files });
  const compiler = new Compiler(tempFolder());
  const compile = () =>
    compiler.compile({ files: readBundle(location).bundle!.files, path: 'renderer/A.ts' }, 'renderer');
  expect(await compile()).toMatchObject({
    libraries: { script: expect.not.stringContaining('from above'), imports: [{ name: 'above' }] },
  });
  symlinkSync(join(folder, 'node_modules/above'), join(location, 'node_modules/above'), 'junction');
  expect(await compile()).toMatchObject({ libraries: { script: expect.stringContaining('from above'), imports: [] } });
});

test('a compiler process that dies, at rest or at work, is started again', async () => {
  await require('esbuild').stop();
  const spawn = vi.spyOn(childProcess, 'spawn');
  onTestFinished(() => spawn.mockRestore());
  const latest = () => spawn.mock.results.at(-1)!.value as childProcess.ChildProcess;
  const { folder, output, refresh, codes } = await runBundles({ a: talkative('one') });

  await new Promise((resolve) => latest().once('close', resolve).kill('SIGKILL'));
  writeBundle(folder, 'a', talkative('two'));
  await refresh();
  const victim = latest();
  const { stdin } = victim;
  const write = stdin!.write.bind(stdin);
  vi.spyOn(stdin!, 'write').mockImplementation((...args) => (victim.kill('SIGKILL'), write(...args)));
  writeBundle(folder, 'a', talkative('three'));
  await refresh();
  expect([output.filter((line) => line.startsWith('start')), await codes()]).toEqual([
    ['start one', 'start two', 'start three'],
    [],
  ]);
  expect(spawn).toHaveBeenCalledTimes(3);
});

test('a chain of imports through bundles may be longer than the stack', async () => {
  const contents = `import { n as m } from 'previous'; export const n = (m ?? 0) + 1;`;
  const translation = await withEsbuild((esbuild) =>
    translate(esbuild, { file: 'a.ts', contents, loader: 'ts', side: 'main' }),
  );
  const definition = new Loader({ aliases: {} } as Settings).define({
    id: 'a.ts',
    links: { previous: null },
    ...translation,
  });
  const bundles: Modules[] = [];
  for (let run = 0; run < 10_000; run++) {
    const scope = new Scope({ run, id: `b${run}` }, { runAs: (_owner, work) => work(), blame: () => {} });
    bundles.push(
      new Modules(scope, {
        globals: {},
        modulesOf: (other) => bundles[other]!,
        importPackage: async () => {},
        provide: () => ({}),
      }),
    );
    const packages = run > 0 ? { previous: { run: run - 1, module: 'a.ts' } } : {};
    await bundles[run]!.add({ run, script: '', packages }, async () => [definition]);
  }
  expect((await bundles.at(-1)!.load({ run: 9999, module: 'a.ts' })).exports).toMatchObject({ n: 10_000 });
});
