import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { checkFolders } from '../../src/cli/check';
import { listShipped } from '../../src/cli/shipped-files';
import { type Files, REPOSITORY, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { action, activator, merge } from '../support/specs';

const json = JSON.stringify;
const running = (body: string, prelude: string, files: Files = {}) =>
  merge(action('a.run', body, 'main', prelude), { files });

async function resultOf(body: string, prelude: string, files: Files = {}) {
  const { actions } = await runBundles({ a: running(body, prelude, files) });
  return actions.run<any>('a.run');
}

const LIBRARIES: Files = {
  'node_modules/babel/index.js': `Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 'inner'; exports.named = 1;`,
  'node_modules/wrapper/package.json': json({ exports: './index.mjs' }),
  'node_modules/wrapper/index.mjs': `import mod from 'babel'; export default mod.default; export const later = async () => (await import('babel')).default.named;`,
  'node_modules/dual/package.json': json({
    exports: {
      '.': { browser: './no.js', import: './a.mjs', require: './a.cjs' },
      './parts/*': './lib/*.js',
      './parts/secret': null,
    },
    imports: { '#own': { node: './lib/one.js' } },
  }),
  'node_modules/dual/a.mjs': `export { default } from '#own'; export const way = 'import';`,
  'node_modules/dual/a.cjs': `exports.way = 'require';`,
  'node_modules/dual/lib/one.js': `module.exports = 'one';`,
  'node_modules/dual/lib/secret.js': '',
  'node_modules/cycle/package.json': json({ type: 'module', main: 'a.js' }),
  'node_modules/cycle/a.js': `import { base } from './base.js'; import { twice } from './b.js'; export function once() { return base; } export let count = twice; export const bump = () => count++;`,
  'node_modules/cycle/b.js': `import { once } from './a.js'; export const twice = once() * 2;`,
  'node_modules/cycle/base.js': `export const base = 2;`,
  'node_modules/slow/package.json': json({ type: 'module', main: 'index.js' }),
  'node_modules/slow/index.js': `let sum = 0; for await (const n of [Promise.resolve(1), 2]) sum += n; export const é = 'é', total = -await Promise.resolve(sum) + await 10;`,
  'node_modules/facts/data.json': '{ "n": 1 }',
  'node_modules/facts/index.js': `#!/usr/bin/env node
    const codeOf = (name) => { try { require(name); } catch (error) { return error.code; } };
    const first = require('./data');
    delete require.cache[require.resolve('./data')];
    module.exports = {
      self: [this === exports, require.cache[__filename] === module, module.filename === __filename, module.loaded, module.paths[0]],
      fresh: first !== require('./data.json'),
      children: module.children.map(({ id }) => id),
      codes: ['absent', './absent', 'dual/parts/secret'].map(codeOf),
      resolved: [require.resolve('dual'), require.resolve('fs'), require.resolve('./one', { paths: [__dirname + '/../dual/lib'] })],
      frame: new Error().stack.split('\\n')[1].match(/\\((.*)\\)/)[1],
    };`,
  'main/probe.mjs': `
    import { createRequire } from 'node:module';
    import babel, { named } from 'babel';
    import wrapped, { later } from 'wrapper';
    import one, { way } from 'dual';
    import part from 'dual/parts/one';
    import * as cycle from 'cycle';
    import { total } from 'slow';
    import facts from 'facts';
    const require = createRequire(import.meta.url);
    cycle.bump();
    export default {
      interop: [babel.default, named, wrapped, await later()],
      conditions: [one, way, part, require('dual').way, require('facts') === facts],
      cycle: cycle.count, total, facts,
      meta: [import.meta.url, import.meta.dirname, import.meta.resolve('dual'), import.meta.resolve('./none.js'), import.meta.resolve('fs')],
    };`,
};

test('libraries see what they see under Node itself', async () => {
  const { actions, folder } = await runBundles({
    a: running('return probe;', `import probe from './probe.mjs';`, LIBRARIES),
  });
  const script = `import('./main/probe.mjs').then((probe) => console.log(JSON.stringify(probe.default)))`;
  const underNode = JSON.parse(
    execFileSync(process.execPath, ['-e', script], { cwd: join(folder, 'a'), encoding: 'utf8' }),
  );
  expect(underNode).toMatchObject({ interop: ['inner', 1, 'inner', 1], cycle: 5, total: 7 });
  expect(await actions.run('a.run')).toEqual(underNode);
});

test('TypeScript outside a "type": "module" package takes the default export that a compiled library declares', async () => {
  expect(await resultOf('return babel;', `import babel from 'babel';`, LIBRARIES)).toBe('inner');
});

test('a name that a library does not export is an error, and so is require() of top-level await', async () => {
  await expect(resultOf('return totl;', `import { totl } from 'cycle';`, LIBRARIES)).rejects.toThrow(
    'cycle does not export "totl"',
  );
  await expect(resultOf(`return require('slow');`, '', LIBRARIES)).rejects.toThrow('uses top-level await');
});

test('top-level await holds up its importers only, also in a cycle, and its failure is theirs', async () => {
  const files = {
    'main/order.ts': 'export const order: string[] = [];',
    'main/slow.ts': `import { order } from './order'; import './back'; order.push('slow'); await new Promise((r) => setTimeout(r, 5)); order.push('awaited');`,
    'main/back.ts': `import { order } from './order'; import './slow'; await 0; order.push('back');`,
    'main/quick.ts': `import { order } from './order'; order.push('quick');`,
    'main/bad.ts': `await 0;\nthrow new Error('late');`,
  };
  const prelude = `import { order } from './order'; import './slow'; import './quick'; order.push('entry');`;
  const body = `return [order, await import('./bad').catch((error) => error.stack)];`;
  const [order, stack] = await resultOf(body, prelude, files);
  expect(order).toEqual(['quick', 'back', 'slow', 'awaited', 'entry']);
  expect(stack).toMatch(/main[/\\]bad\.ts:2:7/);
});

test('top-level await means the same in every position', async () => {
  const prelude = `import data from './data.json' with { type: 'json' };
    const none = Promise.resolve(null);
    const values = [(await none) ?? 1, (await none)?.a, await await 2, ~await 0, -await 3, typeof await 'a', !(await 0), (await 2) ** 3,
      (await none) === null, (await '') || 'or', \`\${await 'a'} ~~~~~ await\`, (await import('./data.json')).default.n, data.n];`;
  const values = await resultOf('return values;', prelude, { 'main/data.json': '{ "n": 5 }' });
  expect(values).toEqual([1, undefined, 2, -1, -3, 'string', true, 8, true, 'or', 'a ~~~~~ await', 5, 5]);
});

test("a frame names the source's own file and line", async () => {
  const files = { 'main/fail.ts': `type A = 1;\n\ninterface B {}\nexport const stack = () => new Error().stack;` };
  const { actions, folder } = await runBundles({
    a: running('return stack();', `import { stack } from './fail';`, files),
  });
  expect(await actions.run('a.run')).toContain(`${join(folder, 'a/main/fail.ts')}:4:28`);
});

test('a file that is required by a computed path reloads, imports packages, and is released', async () => {
  const command = (n: number) => ({
    'main/commands/one.ts': `import { unit } from 'core.api'; console.log(${n} as number, unit); globalThis.setInterval(() => {}, ${n}000);`,
    'main/commands/README.md': '# Commands',
  });
  const a = merge(
    activator(`start() { for (const name of ['one']) require('./commands/' + name); require(__dirname + '/other'); }`),
    {
      headers: { 'Require-Bundle': 'core' },
      files: { ...command(1), 'main/other.js': `console.log(require('core.api').unit);` },
    },
  );
  const core = { headers: { 'Export-Package': 'core.api' }, files: { 'common/api.ts': `export const unit = 'm';` } };
  const { folder, output, refresh, platform } = await runBundles({ a, core });
  writeFiles(join(folder, 'a'), command(2));
  await refresh();
  writeFiles(join(folder, 'a'), { 'main/other.js': `console.log('other');` });
  await refresh();
  expect(output).toEqual(['1 m', 'm', '2 m', 'm', '2 m', 'other']);
  const timers = (await platform.getOwned(join(folder, 'a'))).filter(({ kind }) => kind === 'timer');
  expect(timers.map(({ name }) => name)).toEqual(['setInterval, 2000 ms']);
});

test("a library can require another bundle's package", async () => {
  const files = {
    'node_modules/helper/index.js': `module.exports = require('./inner');`,
    'node_modules/helper/inner.js': `exports.unit = require('core.api').unit;`,
  };
  const core = { headers: { 'Export-Package': 'core.api' }, files: { 'common/api.ts': `export const unit = 'm';` } };
  const a = merge(running('return unit;', `import { unit } from 'helper';`, files), {
    headers: { 'Require-Bundle': 'core' },
  });
  expect(await (await runBundles({ a, core })).actions.run('a.run')).toBe('m');
});

test('a reload evaluates libraries afresh, and follows an update of one', async () => {
  const version = (file: string) => ({
    'node_modules/counter/package.json': json({ main: file }),
    [`node_modules/counter/${file}`]: `let n = 0; setInterval(() => {}, 1000); exports.next = () => '${file} ' + ++n;`,
  });
  const { actions, folder, refresh, platform } = await runBundles({
    a: running('return next();', `import { next } from 'counter';`, version('one.js')),
  });
  const seen = [await actions.run('a.run'), await actions.run('a.run')];
  await platform.reload(join(folder, 'a'));
  seen.push(await actions.run('a.run'));
  writeFiles(join(folder, 'a'), version('two.js'));
  await refresh();
  expect([...seen, await actions.run('a.run')]).toEqual(['one.js 1', 'one.js 2', 'one.js 1', 'two.js 1']);
  expect((await platform.getOwned(join(folder, 'a'))).filter(({ kind }) => kind === 'timer')).toHaveLength(1);
});

test('a native addon loads by a computed path from a zip, and again after a reload', async () => {
  const home = join(REPOSITORY, 'node_modules', '@electron-internal', 'extract-zip');
  const name = readdirSync(home).find(
    (file) =>
      file.includes(process.platform) &&
      /universal/.test(file) !== file.includes(process.arch) &&
      !file.includes('musl'),
  )!;
  const files = {
    'node_modules/native/build/addon.node': readFileSync(join(home, name)),
    'node_modules/native/index.js': `module.exports = require(require('path').join(__dirname, 'build', 'addon' + '.node'));`,
  };
  const source = writeBundle(
    tempFolder(),
    'a',
    running('return Object.values(native).map(String);', `import native from 'native';`, files),
  );
  const paths = readdirSync(source, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const folder = tempFolder();
  writeFileSync(
    join(folder, 'a.zip'),
    zipSync(Object.fromEntries(paths.map((path) => [relative(source, path), readFileSync(path)])), { level: 0 }),
  );
  const { actions, platform } = await runBundles({}, { folder });
  const first = await actions.run('a.run');
  expect(first).toContainEqual(expect.stringContaining('[native code]'));
  await platform.reload(join(folder, 'a.zip'));
  expect(await actions.run('a.run')).toEqual(first);
});

test("decorators and paths follow the bundle's tsconfig.json, and a change of it", async () => {
  const config = (target: string) => ({
    'tsconfig.json': `{ // ours\n "extends": "./base", "compilerOptions": { "paths": { "@/*": ["${target}/*"], "outside": ["../b/x"] }, } }`,
  });
  const files = {
    ...config('./main'),
    'base.json': json({ compilerOptions: { experimentalDecorators: true } }),
    'main/z.ts': `export const z = 'main';`,
    'common/z.ts': `export const z = 'common';`,
  };
  const prelude = `import { z } from '@/z'; let at; class K { constructor(a, @((_c, _k, index) => void (at = index)) b) {} }`;
  const { actions, folder, refresh } = await runBundles({
    a: running(`return [z, at, require('@/' + 'z'.trim()).z];`, prelude, files),
    b: { files: { 'x.ts': 'export default 1;' } },
  });
  expect(await actions.run('a.run')).toEqual(['main', 1, 'main']);
  writeFiles(join(folder, 'a'), config('./common'));
  await refresh();
  expect(await actions.run('a.run')).toEqual(['common', 1, 'common']);

  expect(listShipped(join(folder, 'a')).map(({ path }) => path)).toContain('tsconfig.json');
  writeBundle(folder, 'a', running('return x;', `import x from 'outside';`));
  expect((await checkFolders([folder])).problems).toMatchObject([{ code: 'unknown-package' }]);
  rmSync(join(folder, 'a/tsconfig.json'));
  writeBundle(folder, 'a', running('', 'class K { constructor(@inject b) {} }'));
  expect((await checkFolders([folder])).problems).toMatchObject([{ remedy: expect.stringContaining('tsconfig.json') }]);
});

test('every node: name is built in, whether or not this Node has it', async () => {
  const folder = tempFolder();
  writeBundle(
    folder,
    'a',
    running('return [one, two];', `import one from 'node:sqlite'; import two from 'node:of-the-future';`),
  );
  expect((await checkFolders([folder])).problems).toEqual([]);
});
