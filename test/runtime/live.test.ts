import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { keepInMainProcess, runBundles } from '../support/platform';
import { action, activator, merge, point, requiring, talkative } from '../support/specs';

const watch = true;

function zipOf(name: string) {
  const folder = writeBundle(tempFolder(), 'a', talkative(name));
  const paths = ['META-INF/MANIFEST.MF', 'main/Activator.ts'];
  return zipSync(Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))])));
}

test('a folder is added, edited, replaced, renamed and deleted while the platform runs', async () => {
  const { folder, output, info } = await runBundles({}, { watch });
  const steps: [() => unknown, string[]][] = [
    [() => writeBundle(folder, 'a', talkative('1')), ['start 1']],
    [() => writeFiles(join(folder, 'a'), talkative('2').files!), ['stop 1', 'start 2']],
    [
      () => {
        renameSync(join(folder, 'a'), join(tempFolder(), 'old'));
        renameSync(writeBundle(tempFolder(), 'a', talkative('3')), join(folder, 'a'));
      },
      ['stop 2', 'start 3'],
    ],
    [() => writeFiles(join(folder, 'a'), talkative('4').files!), ['stop 3', 'start 4']],
    [() => renameSync(join(folder, 'a'), join(folder, 'moved')), ['stop 4', 'start 4']],
    [() => rmSync(join(folder, 'moved'), { recursive: true }), ['stop 4']],
  ];
  for (const [change, expected] of steps) {
    const seen = output.length;
    change();
    await expect.poll(() => output.slice(seen)).toEqual(expected);
  }
  await expect.poll(() => info('a')).toBeUndefined();
});

test('an archive is added half-written, finished, replaced and deleted', async () => {
  const { folder, output, codes } = await runBundles({}, { watch });
  const file = join(folder, 'a.zip');
  writeFileSync(file, zipOf('1').subarray(0, 100));
  await expect.poll(codes).toHaveLength(1);
  writeFileSync(file, zipOf('1'));
  await expect.poll(() => output).toEqual(['start 1']);
  writeFileSync(file, zipOf('2'));
  await expect.poll(() => output).toHaveLength(3);
  rmSync(file);
  await expect.poll(() => output).toEqual(['start 1', 'stop 1', 'start 2', 'stop 2']);
  expect(await codes()).toEqual([]);
});

test('an edit behind a symbolic link is noticed', async () => {
  const real = writeBundle(tempFolder(), 'a', talkative('1'));
  const { folder, output } = await runBundles({}, { watch });
  symlinkSync(real, join(folder, 'a'));
  await expect.poll(() => output).toEqual(['start 1']);
  writeFiles(real, talkative('2').files!);
  await expect.poll(() => output).toEqual(['start 1', 'stop 1', 'start 2']);
});

test('a plug-ins folder may be missing at first, and be deleted and made again', async () => {
  const folder = join(tempFolder(), 'not', 'yet');
  const { output, errors } = await runBundles({}, { folder, watch });
  writeBundle(folder, 'a', talkative('1'));
  await expect.poll(() => output).toEqual(['start 1']);
  rmSync(folder, { recursive: true });
  await expect.poll(() => output).toEqual(['start 1', 'stop 1']);
  mkdirSync(folder);
  writeBundle(folder, 'a', talkative('2'));
  await expect.poll(() => output.at(-1)).toBe('start 2');
  rmSync(folder, { recursive: true });
  writeBundle(folder, 'b', talkative('3'));
  await expect.poll(() => output.slice(3)).toEqual(['stop 2', 'start 3']);
  writeBundle(folder, 'c', talkative('4'));
  await expect.poll(() => output.at(-1)).toBe('start 4');
  expect(await errors()).toEqual([]);
});

test.for([
  ['an imported helper', 'main/deep/helper.ts', 'export const x = 2;'],
  ['a schema', 'schema/p.exsd', '<schema><annotation/></schema>'],
  ['a translation', 'plugin.properties', 'name=Other'],
  ['a data file', 'data.txt', 'other'],
  [
    'the manifest alone',
    'META-INF/MANIFEST.MF',
    'Bundle-ManifestVersion: 2\nBundle-SymbolicName: a\nBundle-Version: 2.0.0\nBundle-Activator: Activator\n',
  ],
])('a change to %s restarts the bundle and its dependents, and no other', async ([, path, content]) => {
  const a = merge(
    activator(
      `start() { x; console.log('start a'); } stop() { console.log('stop a'); }`,
      `import { x } from './deep/helper';`,
    ),
    {
      files: {
        'main/deep/helper.ts': 'export const x = 1;',
        'schema/p.exsd': '<schema/>',
        'plugin.properties': 'name=A',
        'data.txt': 'one',
      },
    },
  );
  const { folder, output } = await runBundles(
    { a, b: merge(talkative('b'), requiring('a')), c: talkative('c') },
    { watch },
  );
  writeFiles(join(folder, 'a'), { [path]: content });
  await expect.poll(() => output.slice(3)).toEqual(['stop b', 'stop a', 'start a', 'start b']);
});

test('editor litter, and saving a file unchanged, restart nothing', async () => {
  const { folder, output, refresh } = await runBundles({ a: talkative('a') });
  writeFiles(folder, { '.DS_Store': '', 'a/main/.Activator.ts.swp': '', 'a/main/Activator.ts~': '' });
  writeFiles(join(folder, 'a'), talkative('a').files!);
  await refresh();
  expect(output).toEqual(['start a']);
});

test.for([
  ['a new file', { 'added.png': '' }, []],
  ['source that is not loaded', { 'main/spare.ts': '// two' }, []],
  ['a data file', { 'data.txt': 'two' }, ['stop 1', 'start 1']],
  ['source that names the README', { 'main/spare.ts': `export default 'README.md';` }, ['stop 1', 'start 1']],
  ['loaded code', talkative('2').files!, ['stop 1', 'start 2']],
] as const)('a README that is saved together with %s', async ([, others, expected]) => {
  const files = { 'README.md': '', 'data.txt': '', 'main/spare.ts': '' };
  const { folder, output, refresh } = await runBundles({ a: merge(talkative('1'), { files }) });
  writeFiles(join(folder, 'a'), { 'README.md': 'two', ...others });
  await refresh();
  expect(output).toEqual(['start 1', ...expected]);
});

test('a bundle comes alive when its dependency arrives, and rests when that is disabled', async () => {
  const { folder, output, refresh, platform, info, codes } = await runBundles({
    b: merge(talkative('b'), requiring('a')),
  });
  expect(await info('b')).toMatchObject({ state: 'unresolved', reason: expect.stringContaining('a') });
  writeBundle(folder, 'a', talkative('a'));
  await refresh();
  expect(await codes()).toEqual([]);
  await platform.setEnabled(join(folder, 'a'), false);
  expect(await info('a')).toMatchObject({ state: 'disabled' });
  await platform.setEnabled(join(folder, 'a'), true);
  await expect.poll(() => output).toEqual(['start a', 'start b', 'stop b', 'stop a', 'start a', 'start b']);
});

test('a fragment that arrives gives its host its classes and extensions', async () => {
  const { folder, actions, refresh } = await runBundles({ host: point('p') });
  writeBundle(folder, 'part', {
    headers: { 'Fragment-Host': 'host' },
    files: {
      ...action('part.who', 'return bundle.id;').files,
      'fragment.xml': `<fragment>${action('part.who', '').pluginXml}</fragment>`,
    },
  });
  await refresh();
  expect(await actions.run('part.who')).toBe('host');
});

const FILES = ['META-INF/MANIFEST.MF', 'plugin.xml', 'main/Activator.ts', 'main/helper.ts', 'main/Action_a_go.ts'];

test.for(
  FILES.flatMap((_, turn) =>
    [FILES, FILES.toReversed()].map((files) => [...files.slice(turn), ...files.slice(0, turn)]),
  ),
)('a bundle copied in slowly, %s and then %s first, starts exactly once, and its problems clear', async (order) => {
  const helped = activator(`start() { console.log(word); }`, `import { word } from './helper';`);
  const files = { 'main/helper.ts': `export const word = 'started';` };
  const original = writeBundle(tempFolder(), 'a', merge(helped, { files }, action('a.go', 'return 1;')));
  const { folder, output, refresh, codes, actions } = await runBundles();
  for (const path of order) {
    const whole = readFileSync(join(original, path));
    writeFiles(join(folder, 'a'), { [path]: whole.subarray(0, whole.length / 2) });
    await refresh();
    cpSync(join(original, path), join(folder, 'a', path));
    await refresh();
  }
  expect(output).toEqual(['started']);
  expect(await codes()).toEqual([]);
  expect(await actions.run('a.go')).toBe(1);
});

test.for([
  ['main/Activator.ts', 'export class Activator {\n start( {', 2],
  ['main/Activator.ts', `\n\nimport './missing';`, 3],
  ['plugin.xml', '<plugin>\n<extension></plugin>', 2],
  ['META-INF/MANIFEST.MF', 'Bundle-ManifestVersion: 2\nno colon here\n', 2],
] as const)(
  'a bad edit of %s leaves the last good version running, and shows the problem',
  async ([path, content, line]) => {
    const version = (name: string) => merge(talkative(name), action('a.go', `return '${name}';`));
    const { folder, output, refresh, problems, actions, info } = await runBundles({ a: version('1') });
    writeFiles(join(folder, 'a'), { [path]: content });
    await refresh();
    expect(output).toEqual(['start 1']);
    expect(await actions.run('a.go')).toBe('1');
    expect(await problems.read()).toContainEqual(expect.objectContaining({ file: join(folder, 'a', path), line }));
    expect(await info('a')).toMatchObject({ state: 'active', reason: expect.stringContaining('last good version') });
    writeBundle(folder, 'a', version('2'));
    await refresh();
    expect(output).toEqual(['start 1', 'stop 1', 'start 2']);
    expect(await problems.read()).toEqual([]);
  },
);

test('a stop() that hangs is given up on, and the new version starts', async () => {
  const hanging = activator(`start() {} stop() { return new Promise(() => {}); }`);
  const { folder, output, refresh, errors } = await runBundles({ a: hanging });
  writeBundle(folder, 'a', talkative('2'));
  await refresh();
  expect(output).toEqual(['start 2']);
  expect(await errors()).toEqual(['a: It did not stop in good order: stop() did not finish within 3 s']);
});

test('a bundle can reload itself from its own code', async () => {
  // A call ends with a process of its own.
  keepInMainProcess();
  const reloading = action(
    'a.reload',
    `await platform.reload((await platform.read()).find(({ id }) => id === 'a').location);`,
  );
  const { actions, output } = await runBundles({ a: merge(talkative('a'), reloading) });
  await actions.run('a.reload');
  await expect.poll(() => output).toEqual(['start a', 'stop a', 'start a']);
});
