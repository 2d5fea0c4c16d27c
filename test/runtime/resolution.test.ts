/** Node's documented resolution algorithm, step by step. Each case is a library, and runs under plain Node too. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runBundles } from '../support/platform';
import { action, merge } from '../support/specs';

const NOT_FOUND = { require: 'MODULE_NOT_FOUND', import: 'ERR_MODULE_NOT_FOUND' };
const NOT_EXPORTED = 'ERR_PACKAGE_PATH_NOT_EXPORTED';
const BAD_TARGET = 'ERR_INVALID_PACKAGE_TARGET';

interface Case {
  /** The library's package.json. Its name is `self`. */
  manifest?: object;
  /** Each of these files exports its own path. */
  files?: string[];
  texts?: Record<string, string | object>;
  /** By specifier: the value or the error's code, for both ways of loading or for those that are named. */
  asks: Record<string, string | { require?: unknown; import?: unknown }>;
}

const exporting = (exports: unknown, files: string[], asks: Case['asks']): Case => ({
  manifest: { exports },
  files,
  asks,
});

const CASES: Record<string, Case> = {
  LOAD_AS_FILE: {
    files: ['bare', 'bare.js', 'a.js', 'a.json', 'b.json', 'c.js', 'c/index.js'],
    asks: {
      './bare': { require: 'bare' },
      './a': { require: 'a.js' },
      './b': { require: 'b.json' },
      './c': { require: 'c.js' },
      './c/': { require: 'c/index.js' },
      './absent.js': NOT_FOUND,
    },
  },
  LOAD_AS_DIRECTORY: {
    files: ['a/lib/start.js', 'b/lib/index.js', 'c/index.js', 'd/index', 'd/index.json', 'e.cjs', 'e/index.js'],
    texts: {
      'a/package.json': { main: 'lib/start' },
      'b/package.json': { main: 'lib' },
      'c/package.json': { main: '' },
    },
    asks: {
      './a': { require: 'a/lib/start.js' },
      './b': { require: 'b/lib/index.js' },
      './c': { require: 'c/index.js' },
      './d': { require: 'd/index.json' },
      './e': { require: 'e/index.js' },
    },
  },
  LOAD_NODE_MODULES: {
    files: ['fs/index.js', 'twin.js', 'twin/index.js', '@s/p/x.js', 'node_modules/lost/index.js', 'user/index.js'].map(
      (path) => `node_modules/${path}`,
    ),
    texts: {
      'node_modules/asker/index.js': `module.exports = require('lost');`,
      'node_modules/optional/package.json': { exports: './index.mjs' },
      'node_modules/optional/index.mjs': `import 'absent';`,
      'node_modules/broken/package.json': '{',
    },
    asks: {
      fs: 'object',
      'fs/': { require: 'node_modules/fs/index.js' },
      twin: { require: 'node_modules/twin.js', import: 'node_modules/twin/index.js' },
      '@s/p/x.js': 'node_modules/@s/p/x.js',
      asker: 'MODULE_NOT_FOUND',
      optional: { import: NOT_FOUND.import },
      broken: { import: 'ERR_INVALID_PACKAGE_CONFIG' },
      absent: NOT_FOUND,
    },
  },
  PACKAGE_EXPORTS_RESOLVE: exporting({ '.': './a.js', './b': './b.js', './gone': './gone.js' }, ['a.js', 'b.js'], {
    self: 'a.js',
    'self/b': 'b.js',
    'self/b.js': NOT_EXPORTED,
    'self/package.json': NOT_EXPORTED,
    'self/gone': NOT_FOUND,
  }),
  'exports for the root alone': exporting('./a.js', ['a.js'], { self: 'a.js', 'self/a.js': NOT_EXPORTED }),
  'exports that mix subpaths and conditions': exporting({ '.': './a.js', node: './a.js' }, ['a.js'], {
    self: 'ERR_INVALID_PACKAGE_CONFIG',
  }),
  conditions: exporting(
    {
      '.': { browser: './no.js', import: './a.js', require: './b.js' },
      './order': { default: './a.js', node: './b.js' },
      './nested': { node: { deno: './no.js' }, 'node-addons': './b.js' },
      './sync': { 'module-sync': './a.js', default: './b.js' },
      './none': { node: null, default: './a.js' },
      './numbered': { 0: './a.js' },
    },
    ['a.js', 'b.js'],
    {
      self: { import: 'a.js', require: 'b.js' },
      'self/order': 'a.js',
      'self/nested': 'b.js',
      'self/sync': 'a.js',
      'self/none': NOT_EXPORTED,
      'self/numbered': 'ERR_INVALID_PACKAGE_CONFIG',
    },
  ),
  PATTERN_KEY_COMPARE: exporting(
    {
      './*': './all/*.js',
      './x/*': './x/*.js',
      './x/*.css': './css/*/*.js',
      './x/private/*': null,
      './y/*/*': './a.js',
    },
    ['all/a.js', 'x/a/b.js', 'css/a/a.js', 'x/private/a.js', 'all/y/a/b.js'],
    {
      'self/a': 'all/a.js',
      'self/x/a/b': 'x/a/b.js',
      'self/x/a.css': 'css/a/a.js',
      'self/x/private/a': NOT_EXPORTED,
      'self/y/a/b': 'all/y/a/b.js',
      'self/x/../all/a': 'ERR_INVALID_MODULE_SPECIFIER',
    },
  ),
  PACKAGE_TARGET_RESOLVE: exporting(
    {
      './bare': 'a.js',
      './up': './lib/../a.js',
      './inner': './node_modules/a.js',
      './number': 1,
      './list': ['std:a', null, { deno: './no.js' }, './a.js'],
      './invalid': ['a.js'],
      './empty': [],
      './escaped': './a%20b.js',
    },
    ['a.js', 'a b.js', 'node_modules/a.js'],
    {
      'self/bare': BAD_TARGET,
      'self/up': BAD_TARGET,
      'self/inner': BAD_TARGET,
      'self/number': BAD_TARGET,
      'self/list': 'a.js',
      'self/invalid': BAD_TARGET,
      'self/empty': NOT_EXPORTED,
      'self/escaped': 'a b.js',
    },
  ),
  PACKAGE_IMPORTS_RESOLVE: {
    manifest: {
      imports: { '#a': './a.js', '#lib/*': './lib/*.js', '#dep': 'dep', '#fs': { node: 'fs' }, '#up': '../a.js' },
    },
    files: ['a.js', 'lib/b.js', 'node_modules/dep/index.js'],
    texts: { 'static.mjs': `import fs from '#fs'; export default typeof fs.readFileSync;` },
    asks: {
      '#a': 'a.js',
      '#lib/b': 'lib/b.js',
      '#dep': 'node_modules/dep/index.js',
      '#fs': { import: 'object' },
      './static.mjs': { import: 'function' },
      '#up': BAD_TARGET,
      '#absent': 'ERR_PACKAGE_IMPORT_NOT_DEFINED',
      '#': 'ERR_INVALID_MODULE_SPECIFIER',
    },
  },
  'ESM_RESOLVE reads a path as a URL': {
    files: ['a b.js', 'größe.js', 'node_modules/dep/c d.js'],
    texts: {
      'own.mjs': `export default new URL(import.meta.url).search + ++globalThis.loads;`,
      'once.cjs': `module.exports = 'load ' + ++globalThis.loads;`,
      'start.mjs': `globalThis.loads = 0; import size from './größe.js'; export default size;`,
    },
    asks: {
      './a%20b.js': { import: 'a b.js', require: NOT_FOUND.require },
      'dep/c%20d.js': { import: 'node_modules/dep/c d.js' },
      './start.mjs': { import: 'größe.js' },
      './own.mjs?v=1': { import: '?v=11' },
      './own.mjs?v=2': { import: '?v=22' },
      './././own.mjs?v=1': { import: '?v=11' },
      './once.cjs?v=1': { import: 'load 3' },
      './once.cjs?v=2': { import: 'load 3' },
    },
  },
  LOOKUP_PACKAGE_SCOPE: {
    manifest: { imports: { '#a': './a.js' } },
    files: ['a.js'],
    texts: {
      'deep/er/b.js': `module.exports = require('#a');`,
      'node_modules/c.js': `module.exports = require('#a');`,
    },
    asks: { './deep/er/b.js': 'a.js', './node_modules/c.js': 'MODULE_NOT_FOUND' },
  },
  'require of an ES module': {
    texts: {
      'chosen.mjs': `const value = 'chosen'; export default 'default'; export { value as 'module.exports' };`,
      'late.mjs': `export default await 'late';`,
    },
    asks: {
      './chosen.mjs': { require: 'chosen', import: 'default' },
      './late.mjs': { require: 'ERR_REQUIRE_ASYNC_MODULE', import: 'late' },
    },
  },
};

const PROBE = `import { createRequire } from 'node:module';
  const ways = { require: createRequire(import.meta.url), import: async (name) => (await import(name)).default };
  export default async (asks) => {
    const answers = {};
    for (const [name, wanted] of Object.entries(asks)) {
      answers[name] = {};
      for (const way of Object.keys(wanted)) {
        const value = await Promise.resolve(name).then(ways[way]).catch((error) => error.code ?? error.message);
        answers[name][way] = typeof value === 'string' ? value : typeof value;
      }
    }
    return answers;
  };`;

const RUN_ALL = `const answers = {};
  for (const [index, [name, asks]] of Object.entries(variables).entries())
    answers[name] = await (await import(folder + 'node_modules/case' + index + '/probe.mjs')).default(asks);`;

test("a library resolves each step of Node's algorithm as it does under Node", async () => {
  const files = {};
  const expected = {};
  for (const [index, [name, { manifest, files: own = [], texts, asks }]] of Object.entries(CASES).entries()) {
    const valued = own.map((path) => [path, `${path.endsWith('.json') ? '' : 'module.exports = '}"${path}"`]);
    const all = { ...Object.fromEntries(valued), ...texts, 'probe.mjs': PROBE };
    for (const [path, text] of Object.entries({ ...all, 'package.json': { name: 'self', ...manifest } })) {
      files[`node_modules/case${index}/${path}`] = typeof text === 'string' ? text : JSON.stringify(text);
    }
    const bothWays = (answer) => (typeof answer === 'string' ? { require: answer, import: answer } : answer);
    expected[name] = Object.fromEntries(Object.entries(asks).map(([ask, answer]) => [ask, bothWays(answer)]));
  }
  const inBundle = `const folder = new URL('../', import.meta.url); ${RUN_ALL} return answers;`;
  const { actions, folder } = await runBundles({ a: merge(action('a.run', inBundle), { files }) });
  const script = `const folder = './', variables = ${JSON.stringify(expected)}; ${RUN_ALL} console.log(JSON.stringify(answers));`;
  const underNode = execFileSync(process.execPath, ['--no-warnings', '--input-type=module'], {
    cwd: join(folder, 'a'),
    input: script,
  });
  expect(JSON.parse(String(underNode))).toEqual(expected);
  expect(await actions.run('a.run', expected)).toEqual(expected);
});

async function resultOf(body: string, prelude: string, files: Record<string, string>) {
  const { actions } = await runBundles({ a: merge(action('a.run', body, 'main', prelude), { files }) });
  return actions.run('a.run');
}

test.each(['Größe', 'размер', '寸法', '😀', "it's"])('a file named %s can be imported and passed on', async (name) => {
  const path = JSON.stringify(`./${name}`);
  const files = { [`main/${name}.ts`]: 'export const size = 42;', 'main/all.ts': `export * from ${path};` };
  const prelude = `import { size } from ${path}; import * as all from './all';`;
  expect(await resultOf(`return [size, all.size, (await import(${path})).size];`, prelude, files)).toEqual([
    42, 42, 42,
  ]);
});

test('a JSON file is one value, with or without its attribute', async () => {
  const files = { 'main/n.json': '{"n":7}', 'main/plain.ts': `export { default } from './n.json';` };
  const prelude = `import typed from './n.json' with { type: 'json' }; import plain from './plain';`;
  const body = `const later = await import('./n.json', { with: { type: 'json' } });
    return [typed.n, typed === plain, later.default === plain];`;
  expect(await resultOf(body, prelude, files)).toEqual([7, true, true]);
});

test("a bundle's own file is evaluated afresh for each query", async () => {
  const body = `const all = [await import('./made'), await import('./made.ts?v=1'), await import('./made.ts?v=' + 2)];
    return [new Set(all.map(({ made }) => made)).size, all.map(({ made }) => typeof made)];`;
  const files = { 'main/made.ts': 'export const made: object = {};' };
  expect(await resultOf(body, '', files)).toEqual([3, ['object', 'object', 'object']]);
});
