import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder, writeFiles } from '../support/bundles';
import { action, merge, view } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

/** A module whose export `add` adds two numbers. */
const WASM = Buffer.from('0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b', 'hex');
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';
const inWindow = (id: string, body: string, prelude = '') => action(id, body, 'renderer', prelude);

const ANSWER = `const answerOf = (worker) => new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));`;
const ADDING = `const { instance } = await WebAssembly.instantiateStreaming(fetch(new URL('./add.wasm', import.meta.url)));`;

const LIBRARIES = {
  'node_modules/counter/index.js': `import { state } from './lib/state.js'; export const next = () => ++state.n;`,
  'node_modules/counter/lib/state.js': `export const state = { n: 0 };`,
  'node_modules/engine/package.json':
    '{ "exports": { ".": { "require": "./none.js", "import": "./lib/index.mjs" }, "./logo": "./lib/a.svg" } }',
  'node_modules/engine/lib/add.wasm': WASM,
  'node_modules/engine/lib/a.svg': SVG,
  'node_modules/engine/lib/index.mjs': `export { default, hasFiles } from './core.mjs';`,
  'node_modules/engine/lib/core.mjs': `import fs from 'fs'; ${ADDING} export default instance.exports.add; export const hasFiles = Boolean(fs.readFile);`,
  'node_modules/thrower/index.js': `// A comment.\nexports.fail = () => { throw new Error('from a library'); };`,
};

/** A library that lies outside the bundle, as after `npm link`. */
const LINKED = {
  'index.js': `import './look.css'; export const logo = new URL('./a b.svg', import.meta.url);`,
  'look.css': `.linked { background-image: url("a b.svg"); }`,
  'a b.svg': SVG,
};

const a = merge(
  inWindow('a.one', 'return next();', `import { next } from 'counter';`),
  inWindow('a.two', 'return ++state.n;', `import { state } from 'counter/lib/state';`),
  inWindow(
    'a.await',
    'return [add(1, 2), hasFiles, late];',
    `import add, { hasFiles } from 'engine'; const late = await 'late';`,
  ),
  inWindow(
    'a.files',
    `const name = 'de';
     const urls = [url, logo, new URL('./own.svg', import.meta.url), new URL('engine/logo', import.meta.url)];
     const texts = await Promise.all(urls.map(async (one) => (await fetch(one)).text()));
     return [texts, raw, (await init()).exports.add(2, 2), (await import(\`./words/\${name}.ts\`)).default, import.meta.env.PROD];`,
    `import url from 'engine/logo?url'; import raw from './query.sql?raw'; import init from './add.wasm?init'; import { logo } from 'linked';`,
  ),
  inWindow(
    'a.workers',
    `const workers = [new Worker(new URL('./adder.ts', import.meta.url), { type: 'module' }), new Adder(), new Worker(new URL('./outer', import.meta.url))];
     return Promise.all(workers.map(answerOf));`,
    `import Adder from './adder?worker'; ${ANSWER}`,
  ),
  inWindow(
    'a.fail',
    `new Worker(new URL('./bad.ts', import.meta.url)); setTimeout(fail);`,
    `import { fail } from 'thrower';`,
  ),
  view('a', `<p id="a" className={styles.note}>a</p>`, `import styles from './look.module.css';`),
  {
    files: {
      'renderer/add.wasm': WASM,
      'renderer/own.svg': SVG,
      'renderer/query.sql': 'select 1',
      'renderer/words/de.ts': `export default 'Hallo';`,
      'renderer/adder.ts': `import { next } from 'counter'; ${ADDING} postMessage((instance.exports.add as Function)(next(), 40));`,
      'renderer/outer.ts': `new Worker(new URL('./adder.ts', import.meta.url), { type: 'module' }).onmessage = ({ data }) => postMessage(data + 1);`,
      'renderer/bad.ts': `type A = 1;\n\nthrow new Error('from a worker');`,
      'renderer/look.module.css': `.base { color: rgb(1, 2, 3); } .note { composes: base; background-image: url(own.svg); }`,
    },
  },
);

const b = merge(view('b', `<p id="b" className={base}>b</p>`, `import { base } from './look.module.css';`), {
  files: { 'renderer/look.module.css': `.base { color: rgb(4, 5, 6); }` },
});

// Electron's main process and its utility processes are not quite Node, and both compile as they go.
const threaded = (id: string, headers = {}) =>
  merge(
    action(
      `${id}.run`,
      `return (await once(new Worker(new URL('./thread.ts', import.meta.url)), 'message'))[0] + next();`,
      'main',
      `import { once } from 'node:events'; import { Worker } from 'node:worker_threads'; import { next } from 'counter';`,
    ),
    {
      headers,
      files: {
        ...LIBRARIES,
        'main/thread.ts': `import { parentPort } from 'node:worker_threads'; import { next } from 'counter'; parentPort!.postMessage(next());`,
      },
    },
  );

test('code in the window has its libraries, files and workers as under Vite, and they leave with it', async ({
  launch,
}) => {
  const plugins = tempFolder();
  const linked = writeFiles(tempFolder(), LINKED);
  const bundle = writeFiles(join(plugins, 'a'), LIBRARIES);
  symlinkSync(linked, join(bundle, 'node_modules', 'linked'), 'junction');
  const bundles = { a, b, c: threaded('c'), d: threaded('d', { 'Penumbra-Process': 'own' }) };
  const { page, run, errors } = await launchDriven(launch, bundles, { plugins });

  await expect(page.locator('#a')).toHaveCSS('color', 'rgb(1, 2, 3)');
  await expect(page.locator('#b')).toHaveCSS('color', 'rgb(4, 5, 6)');
  const image = await page.locator('#a').evaluate((element) => getComputedStyle(element).backgroundImage.slice(5, -2));
  expect(image).toMatch(/^penumbra:.*\/renderer\/own\.svg$/);
  expect(await page.evaluate(async (url) => (await fetch(url)).text(), image)).toBe(SVG);

  expect([await run('a.one'), await run('a.two'), await run('a.one')]).toEqual([1, 2, 3]);
  expect(await run('a.await')).toEqual([3, false, 'late']);
  expect(await run('a.files')).toEqual([[SVG, SVG, SVG, SVG], 'select 1', 4, 'Hallo', true]);
  expect(await run('a.workers')).toEqual([41, 41, 42]);
  expect([await run('c.run'), await run('d.run')]).toEqual([2, 2]);
  expect(await errors()).toEqual([]);

  // A worker's file is the bundle's code like any other, and the libraries start afresh.
  writeFiles(bundle, { 'renderer/adder.ts': 'postMessage(7);' });
  await expect.poll(() => page.workers().length).toBe(0);
  await expect.poll(() => run('a.workers').catch(String)).toEqual([7, 7, 8]);
  expect(await run('a.two')).toBe(1);

  await run('a.fail');
  await expect
    .poll(async () => (await errors()).map(({ bundle: id, stack }) => `${id} ${stack}`).sort())
    .toEqual([
      expect.stringMatching(/^a .*from a library[^]*thrower.index\.js:2:\d+/),
      expect.stringMatching(/^a .*from a worker[^]*renderer.bad\.ts:3:\d+/),
    ]);
  expect(page.workers().length).toBeGreaterThan(0);
  rmSync(bundle, { recursive: true });
  await expect.poll(() => page.workers().length).toBe(0);
});
