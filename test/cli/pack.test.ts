import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { type BundleSpec, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { action, merge, requiring } from '../support/specs';

const ZIP = 'b_1.0.0.zip';
const namesIn = (zip: string) => Object.keys(unzipSync(readFileSync(zip)));

function bundleWith(...specs: BundleSpec[]) {
  const cwd = tempFolder();
  return { cwd, bundle: writeBundle(cwd, 'b', merge(...specs)) };
}

test('the zip has the bundle and its linked library, no litter, and runs when it is dropped in', async () => {
  const litter = ['.DS_Store', '.git/HEAD', '.penumbra/points.ts', 'tsconfig.json', 'main/old.ts~', 'b_0.9.0.zip'];
  const { cwd, bundle } = bundleWith(action('b.ask', 'return answer;', 'main', "import answer from 'linked';"), {
    files: { ...Object.fromEntries(litter.map((name) => [name, '{}'])), 'Ärger 日本.txt': '', '1': '' },
  });
  mkdirSync(join(bundle, 'node_modules'));
  symlinkSync(
    writeFiles(tempFolder(), { 'index.js': 'module.exports = 42;' }),
    join(bundle, 'node_modules/linked'),
    'junction',
  );

  expect(await runCli(['pack', 'b/', '--out', 'drop/b.zip'], { cwd })).toMatchObject({ code: 0 });
  expect(namesIn(join(cwd, 'drop/b.zip')).sort()).toEqual([
    '1',
    'META-INF/MANIFEST.MF',
    'main/Action_b_ask.ts',
    'node_modules/linked/index.js',
    'plugin.xml',
    'Ärger 日本.txt',
  ]);
  const run = await runCli(['run', '--headless', '--plugins', 'drop', '--action', 'b.ask'], { cwd });
  expect(run).toMatchObject({ code: 0, stdout: '42\n' });
});

test('libraries that pnpm has linked into its store find the same versions and generated code once packed', async () => {
  const store = 'node_modules/.pnpm';
  const library = (key: string, code: string, ...needs: string[]) => ({
    [`${store}/${key}/node_modules/${key[0]}/index.js`]: code,
    [`${store}/${key}/node_modules/${key[0]}/package.json`]: JSON.stringify({
      dependencies: Object.fromEntries(needs.map((name) => [name, '*'])),
    }),
  });
  const { cwd, bundle } = bundleWith(
    action('b.ask', 'return [a, c];', 'main', "import a from 'a'; import c from 'c';"),
    {
      files: {
        ...library('a@1', "module.exports = [require('c'), require('.made'), require('f')];", 'c'),
        ...library('c@1', "module.exports = 'c1' + require('d');", 'd', 'a'),
        ...library('c@2', "module.exports = 'c2';"),
        ...library('d@1', "module.exports = 'd';"),
        ...library('f@1', "module.exports = 'f';"),
        [`${store}/a@1/node_modules/.made/index.js`]: "module.exports = 'made';",
        [`${store}/a@1/node_modules/a/.env`]: 'SECRET=1',
      },
    },
  );
  const links = { '..': ['a@1', 'c@2'], 'a@1': ['c@1'], 'c@1': ['d@1', 'a@1'], '.': ['f@1'] };
  for (const [from, keys] of Object.entries(links)) {
    const modules = join(bundle, store, from, from === '..' ? '' : 'node_modules');
    mkdirSync(modules, { recursive: true });
    for (const key of keys)
      symlinkSync(join(bundle, store, key, 'node_modules', key[0]), join(modules, key[0]), 'junction');
  }

  expect(await runCli(['pack', 'b', '--out', 'drop/b.zip'], { cwd })).toMatchObject({ code: 0 });
  expect(namesIn(join(cwd, 'drop/b.zip')).filter((name) => /\.pnpm|\.env/.test(name))).toEqual([]);
  const run = await runCli(['run', '--headless', '--plugins', 'drop', '--action', 'b.ask'], { cwd });
  expect(run.stdout).toBe('[["c1d","made","f"],"c2"]\n');
});

test.runIf(process.platform === 'linux')('a name that is not UTF-8 is refused as such', async () => {
  const { cwd, bundle } = bundleWith();
  writeFileSync(Buffer.concat([Buffer.from(`${bundle}/caf`), Buffer.from([0xe9])]), '');
  expect(await runCli(['pack', 'b'], { cwd })).toMatchObject({ code: 1, stderr: expect.stringContaining('not UTF-8') });
});

test("the bytes do not depend on the place, the time zone, the files' dates and rights, or an earlier run", async () => {
  const { cwd, bundle } = bundleWith(action('b.ask', 'return 1;'), { files: { 'A.txt': 'a', 'z.txt': 'z' } });
  const copy = join(tempFolder(), 'other name');
  cpSync(bundle, copy, { recursive: true });
  utimesSync(join(copy, 'A.txt'), 1e9, 1e9);
  chmodSync(join(copy, 'z.txt'), 0o600);

  await runCli(['pack', 'b'], { cwd, env: { TZ: 'Pacific/Kiritimati' } });
  for (const TZ of ['America/Los_Angeles', 'UTC']) {
    await runCli(['pack', '.'], { cwd: copy, env: { TZ } });
    expect(readFileSync(join(copy, ZIP))).toEqual(readFileSync(join(cwd, ZIP)));
  }
  expect(namesIn(join(cwd, ZIP))[0]).toBe('META-INF/MANIFEST.MF');
});

test('what it needs is found beside it, in ./plugins or by --plugins, and their faults are not its own', async () => {
  const { cwd, bundle } = bundleWith(requiring('beside, dropped'));
  writeBundle(cwd, 'beside', action('beside.broken', 'return (;'));
  const project = tempFolder();
  writeBundle(join(project, 'plugins'), 'dropped');
  writeBundle(join(project, 'plugins'), 'b', { headers: { 'Bundle-Version': '2' } });

  expect(await runCli(['pack', bundle], { cwd: project })).toMatchObject({ code: 0, stderr: 'Packing 1 file...\n' });
  const alone = await runCli(['pack', 'b'], { cwd });
  expect(alone).toMatchObject({ code: 1, stderr: expect.stringMatching(/missing-dependency.*--plugins/s) });
  expect(
    (await runCli(['pack', 'b', '--plugins', 'beside', '--plugins', join(project, 'plugins')], { cwd })).code,
  ).toBe(0);
});

test.each<[string, BundleSpec, RegExp]>([
  ['code that does not compile', action('b.ask', 'return (;'), /Action_b_ask\.ts:1:\d+ error compile-error/],
  ['malformed XML', { pluginXml: '<plugin><a></plugin>' }, /plugin\.xml:1:\d+ error malformed-xml/],
  ['a malformed manifest', { files: { 'META-INF/MANIFEST.MF': 'nonsense' } }, /malformed-manifest/],
  [
    'an import of a hidden file',
    merge(action('b.ask', 'return key;', 'main', "import key from '../.key.json';"), { files: { '.key.json': '1' } }),
    /\.key\.json.*not shipped/s,
  ],
])('a bundle with %s is not packed', async (_, spec, message) => {
  const { cwd } = bundleWith(spec);
  expect(await runCli(['pack', 'b'], { cwd })).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(readdirSync(cwd)).toEqual(['b']);
});

test.each([
  ['..', 'leads outside the bundle'],
  ['.', 'leads in a circle'],
])('a link to %s is refused', async (target, message) => {
  const { cwd, bundle } = bundleWith();
  symlinkSync(join(bundle, target), join(bundle, 'link'), 'junction');
  expect(await runCli(['pack', 'b'], { cwd })).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});

test('a bundle that would be too large to load is refused', async () => {
  const { cwd, bundle } = bundleWith({ files: { 'huge.bin': '' } });
  truncateSync(join(bundle, 'huge.bin'), 600 * 2 ** 20);
  expect((await runCli(['pack', 'b'], { cwd })).stderr).toMatch(/601 MiB.*may hold 50000 files and 512 MiB/);
});

test.each([
  [[], "Name one bundle's folder"],
  [['absent'], 'does not exist'],
  [['b/META-INF/MANIFEST.MF'], 'is a file'],
  [['b', '--out', 'dist'], '.zip or .jar'],
])('pack %j exits 2 and says why', async (args, message) => {
  const outcome = await runCli(['pack', ...args], { cwd: bundleWith().cwd });
  expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test('a class that the zip lacks is the last thing said', async () => {
  const { cwd } = bundleWith({ pluginXml: action('b.ask', '').pluginXml });
  const { code, stderr } = await runCli(['pack', 'b'], { cwd });
  expect(code).toBe(0);
  expect(stderr).toMatch(/\nWARNING: b_1.0.0.zip lacks 1 file.*\n.*class-not-found.*Action_b_ask.*\n$/);
});
