import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { activator, talkative } from '../support/specs';

const watch = true;

/** Makes each change, and waits for the line that it should lead to. */
async function follow(output: readonly string[], steps: [change: () => unknown, line: string][]) {
  for (const [change, line] of steps) {
    change();
    await expect.poll(() => output.at(-1)).toBe(line);
  }
}

function relink(link: string, target: string) {
  symlinkSync(target, `${link}~`);
  renameSync(`${link}~`, link);
}

test('a linked bundle follows its target through cleaning, rebuilding and a link on the way', async () => {
  const work = tempFolder();
  const { folder, output, codes } = await runBundles({}, { watch });
  symlinkSync('dist', join(work, 'current'));
  symlinkSync(join(work, 'current', 'a'), join(folder, 'a'));
  await expect.poll(codes).toEqual(['unreadable-file']);
  await follow(output, [
    [() => writeBundle(join(work, 'dist'), 'a', talkative('1')), 'start 1'],
    [() => rmSync(join(work, 'dist'), { recursive: true }), 'stop 1'],
    [() => writeBundle(join(work, 'dist'), 'a', talkative('2')), 'start 2'],
    [() => relink(join(work, 'current'), join(writeBundle(tempFolder(), 'a', talkative('3')), '..')), 'start 3'],
    [() => writeFiles(join(folder, 'a'), talkative('4').files!), 'start 4'],
  ]);
  expect(await codes()).toEqual([]);
});

test('a linked plug-ins folder, and a linked archive in it, follow their targets', async () => {
  const [work, builds] = [tempFolder(), tempFolder()];
  const folder = join(work, 'plugins');
  symlinkSync(join(builds, 'first'), folder);
  const { output } = await runBundles({}, { folder, watch });
  const pack = (name: string) => {
    const manifest = Buffer.from('Bundle-SymbolicName: z\nBundle-Activator: Activator\n');
    const code = Buffer.from(talkative(name).files!['main/Activator.ts']!);
    writeFiles(builds, { 'out/z.zip': zipSync({ 'META-INF/MANIFEST.MF': manifest, 'main/Activator.ts': code }) });
  };
  mkdirSync(join(builds, 'second'));
  symlinkSync('../out/z.zip', join(builds, 'second', 'z.zip'));
  await follow(output, [
    [() => writeBundle(join(builds, 'first'), 'a', talkative('1')), 'start 1'],
    [() => relink(folder, join(builds, 'second')), 'stop 1'],
    [() => pack('2'), 'start 2'],
    [() => pack('3'), 'start 3'],
    [() => rmSync(join(builds, 'out', 'z.zip')), 'stop 3'],
  ]);
});

test('a linked library, and a link into a hidden folder of the bundle, count as its files', async () => {
  const library = writeFiles(tempFolder(), {
    'package.json': '{ "main": "lib/index.js" }',
    'lib/index.js': 'exports.word = "one";',
  });
  const folder = tempFolder();
  const imports = `import { word } from 'library'; import { mark } from './made/mark';`;
  const bundle = writeBundle(folder, 'a', activator('start() { console.log(word + mark); }', imports));
  writeFiles(bundle, { '.build/mark.ts': 'export const mark = "!";', 'node_modules/.keep': '' });
  symlinkSync('../.build', join(bundle, 'main', 'made'));
  symlinkSync(library, join(bundle, 'node_modules', 'library'));
  symlinkSync(library, join(library, 'lib', 'circle'));
  const { output } = await runBundles({}, { folder, watch });
  await follow(output, [
    [() => writeFiles(library, { 'lib/index.js': 'exports.word = "two";' }), 'two!'],
    [() => writeFiles(bundle, { '.build/mark.ts': 'export const mark = "?";' }), 'two?'],
  ]);
});

test('folders inside a bundle are never taken for bundles', async () => {
  const { folder, output, codes, platform } = await runBundles({ a: {} }, { watch });
  writeBundle(join(folder, 'a', 'fixtures'), 'inner', talkative('inner'));
  writeBundle(folder, 'b', talkative('b'));
  await expect.poll(() => output).toEqual(['start b']);
  expect((await platform.read()).map(({ id }) => id)).not.toContain('inner');
  expect(await codes()).toEqual([]);
});
