import { appendFileSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Inventory } from '../../src/kernel/disk/inventory';
import { PLATFORM_FOLDER } from '../../src/kernel/installation';
import { createKernel } from '../../src/kernel/kernel';
import { speak } from '../../src/kernel/platform-messages';
import { type BundleSpec, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli, startCli } from '../support/cli';
import { action, activator, LAZY, merge, product, requiring, talkative } from '../support/specs';
import { adding, at, installedIn, version, zipped } from './support';

const FAILING = activator(`start() { throw new Error('No licence'); }`);
const exporting = (code: string): BundleSpec => ({
  headers: { 'Export-Package': 'lib' },
  files: { 'main/index.ts': code },
});
const USER = merge(
  { headers: { 'Bundle-Name': 'User' } },
  requiring('lib'),
  activator('start() { greet(); }', `import { greet } from 'lib';`),
);

/** A running product, whose plug-ins folder holds `bundles`. */
async function run(bundles: Record<string, BundleSpec> = {}, options: { folder?: string; builtIn?: string } = {}) {
  const { folder = tempFolder(), builtIn = tempFolder() } = options;
  for (const [id, spec] of Object.entries(bundles)) writeBundle(folder, id, spec);
  const inventory = new Inventory([PLATFORM_FOLDER, builtIn]);
  speak('en', () => inventory.latest);
  inventory.addFolder(folder);
  const kernel = createKernel(inventory, { dataFolder: tempFolder() });
  const output: string[] = [];
  kernel.printed.on(({ text }) => output.push(text));
  onTestFinished(() => kernel.stop());
  await kernel.start();
  await kernel.updater.settled();
  const api = kernel.api();
  const running = async () =>
    (await api.platform.read())
      .filter(({ id }) => !id.startsWith('penumbra.'))
      .map(({ id, version: number, state }) => `${id} ${number} ${state}`);
  return { ...api, kernel, installer: kernel.installer, folder, output, running };
}

test('bundles that need each other arrive together, under their ids, and start', async () => {
  const { installer, folder, running } = await run({}, { folder: join(tempFolder(), 'not yet') });
  const odd = join(tempFolder(), '.odd näme.bak');
  symlinkSync(version('lib', '1.0.0', exporting('export const greet = () => {};')), odd, 'junction');
  const { changes } = await installer.apply(adding(zipped(version('user', '1.2.0', USER)), odd));
  expect(changes).toEqual([
    { id: 'user', name: 'User', to: '1.2.0' },
    { id: 'lib', name: 'LIB', to: '1.0.0' },
  ]);
  expect(readdirSync(folder)).toEqual(['.installs', 'lib', 'user.zip']);
  expect(await running()).toEqual(['lib 1.0.0 active', 'user 1.2.0 active']);
});

test('something else of the same name is left alone', async () => {
  const { installer, folder } = await run();
  writeFiles(folder, { 'a/notes.txt': 'mine' });
  await installer.apply(adding(version('a', '1.0.0')));
  expect([readdirSync(join(folder, 'a')), readdirSync(join(folder, 'a-2'))]).toEqual([['notes.txt'], ['META-INF']]);
});

test('what is no bundle is refused with its name and the cause', async () => {
  const outer = writeBundle(tempFolder(), 'outer');
  const { installer, folder } = await run({ there: {} }, { folder: join(outer, 'plugins') });
  const files = writeFiles(tempFolder(), { 'a.txt': '', 'b.zip': 'no zip' });
  const refusal = (...paths: string[]) => expect(installer.apply(adding(...paths))).rejects;
  await refusal(join(files, 'a.txt')).toThrow(/^a\.txt cannot be installed\. .*folder, a \.zip/);
  await refusal(join(files, 'b.zip')).toThrow(/^b\.zip cannot be installed\. .*damaged/);
  await refusal(join(files, 'gone.zip')).toThrow('It does not exist');
  await refusal(writeBundle(files, 'bad', { pluginXml: '<a>' })).toHaveProperty(
    'detail',
    expect.stringMatching(/xml:/),
  );
  await refusal(join(folder, 'there')).toThrow('in the plug-ins folder already');
  await refusal(outer).toThrow('The plug-ins folder is inside it');
  await refusal(version('a', '1.0.0'), version('a', '2.0.0')).toThrow('A is there twice');
});

test.each([
  [requiring('gone'), 'A needs gone, which is not installed.'],
  [requiring('penumbra.fan'), 'A needs penumbra.fan, which is not installed.'],
  [{ headers: { 'Import-Package': 'penumbra.widgets.later' } }, 'A was made for another version of this application.'],
  [requiring('b;bundle-version=3'), 'A needs another version of B.'],
  [requiring('penumbra.workbench;bundle-version=9'), 'A was made for another version of this application.'],
  [action('go', 'return ( {;'), 'A 2.0.0 has errors that its maker has to correct.'],
  [{ headers: { 'Bundle-Activator': 'Nowhere' } }, 'A 2.0.0 has errors that its maker has to correct.'],
])('one bundle that would not work keeps the whole set out, and nothing restarts (%#)', async (spec, reason) => {
  const { installer, folder, output } = await run({ a: talkative('a'), b: talkative('b') });
  const change = adding(version('b', '2.0.0'), version('a', '2.0.0', spec));
  await expect(installer.apply(change)).rejects.toThrow(`Nothing was changed. ${reason}`);
  expect([installedIn(folder), output.toSorted()]).toEqual(['a 1.0.0, b 1.0.0', ['start a', 'start b']]);
  expect([installer.history(), installer.refused()]).toEqual([[], []]);
});

test('a customer reads a name for a missing plug-in, and not its id', async () => {
  const { installer } = await run({ ledger: product('name="Ledger" developerTools="false"') });
  const change = adding(version('a', '1.0.0', requiring('com.acme.charts')));
  await expect(installer.apply(change)).rejects.toThrow('A needs Charts, which is not installed.');
});

test('dependents that would no longer resolve or compile are named beforehand', async () => {
  const { installer, platform, folder } = await run({
    lib: exporting('export const greet = () => {};'),
    user: USER,
    strict: requiring('lib;bundle-version="[1,2)"'),
    far: requiring('strict'),
    broken: requiring('lib,gone'),
  });
  const { obstacles } = await installer.preview(adding(version('lib', '2.0.0', exporting('export const hail = 1;'))));
  expect(obstacles.map(({ message }) => message).toSorted()).toEqual(
    ['Far', 'Strict', 'User'].map((name) => `${name} would stop working.`),
  );
  expect((await platform.getDependents(join(folder, 'strict'))).toSorted()).toEqual(['Far']);
});

test('cancelling before the switch changes nothing', async () => {
  const { installer, folder } = await run({ a: {} });
  const cancel = new AbortController();
  const applied = installer.apply(adding(version('a', '2.0.0')), cancel.signal);
  cancel.abort();
  await expect(applied).rejects.toHaveProperty('name', 'AbortError');
  expect(installedIn(folder)).toBe('a 1.0.0');
});

test('an activator that fails brings the whole old set back, and its version is refused', async () => {
  const { installer, running } = await run({ a: talkative('a'), b: talkative('b') });
  const change = adding(version('a', '2.0.0', talkative('a2')), version('b', '2.0.0', FAILING), version('c', '1.0.0'));
  await expect(installer.apply(change)).rejects.toThrow(/^B 2\.0\.0 could not start, so .* undone.*No licence/);
  expect(await running()).toEqual(['a 1.0.0 active', 'b 1.0.0 active']);
  expect(installer.refused()).toEqual([{ id: 'b', version: '2.0.0', cause: 'failed', reason: 'No licence' }]);
  expect(installer.history()).toMatchObject([
    { kind: 'rollback', reason: 'No licence', canRevert: false },
    { kind: 'change', canRevert: false },
  ]);
});

test('a library is rolled back if a dependent that had started cannot start with it, and only it is refused', async () => {
  const { installer, running } = await run({ lib: exporting('export const greet = () => {};'), user: USER });
  const throwing = exporting(`export const greet = () => { throw new Error('No'); };`);
  const change = adding(version('lib', '1.1.0', throwing), version('unrelated', '1.0.0'));
  await expect(installer.apply(change)).rejects.toThrow('User 1.0.0 could not start');
  expect(await running()).toEqual(['lib 1.0.0 active', 'user 1.0.0 active']);
  expect(installer.refused()).toMatchObject([{ id: 'lib', version: '1.1.0' }]);
});

test('a lazy version that fails at its first use is rolled back, without undoing later changes', async () => {
  const { installer, kernel, actions, log, folder } = await run({ a: action('go', 'return 1;') });
  await installer.apply(adding(version('a', '2.0.0', LAZY, FAILING, action('go', 'return 2;'))));
  await installer.apply(adding(version('b', '1.0.0')));
  await expect(actions.run('go')).rejects.toThrow('No licence');
  await kernel.updater.settled();
  expect([await actions.run('go'), installedIn(folder)]).toEqual([1, 'a 1.0.0, b 1.0.0']);
  expect((await log.read()).map(({ message }) => message).join()).toContain('so the change was undone');
});

test('a version that has started once is not rolled back when it fails later', async () => {
  const marker = join(tempFolder(), 'started');
  const once = activator(`start() { fs.mkdirSync(${JSON.stringify(marker)}); }`, `import fs from 'node:fs';`);
  const { installer, kernel, platform, folder, running } = await run({ a: {} });
  await installer.apply(adding(version('a', '2.0.0', once)));
  await platform.reload(join(folder, 'a'));
  await kernel.updater.settled();
  expect(await running()).toEqual(['a 2.0.0 failed']);
});

test('a headless run does not blame a version for needing the window', async () => {
  const { installer, running } = await run({ a: {} });
  await installer.apply(
    adding(version('a', '2.0.0', activator('start() { app.name; }', `import { app } from 'electron';`))),
  );
  expect(await running()).toEqual(['a 2.0.0 failed']);
});

test('reverts walk back through updates, removals and installs, and bring the origins along', async () => {
  const { installer, platform, folder } = await run();
  await installer.apply({ add: [{ path: version('a', '1.0.0'), origin: 'site' }] });
  await installer.apply(adding(zipped(version('a', '2.0.0'))));
  await platform.remove(join(folder, 'a.zip'));
  const states = [[installedIn(folder), installer.origins().get('a')]];
  for (let step = 0; step < 3; step++) {
    await installer.revert();
    states.push([installedIn(folder), installer.origins().get('a')]);
  }
  expect(states).toEqual([
    ['', undefined],
    ['a 2.0.0', 'site'],
    ['a 1.0.0', 'site'],
    ['', undefined],
  ]);
  expect(installer.refused()).toContainEqual({ id: 'a', version: '2.0.0', cause: 'reverted' });
  await expect(installer.revert()).rejects.toThrow('There is no change to revert.');
});

test('a revert is refused if a later plug-in needs the change, or if the bundle has been edited', async () => {
  const { installer, platform, folder } = await run();
  const first = await installer.apply(adding(version('a', '1.0.0')));
  await installer.apply(adding(version('b', '1.0.0', requiring('a'))));
  await expect(platform.revert(first.id)).rejects.toThrow('B would stop working.');
  appendFileSync(join(folder, 'b', 'notes.txt'), 'My own work');
  await expect(installer.revert()).rejects.toThrow('B has been changed since');
});

test('the versions that the last ten changes replaced are kept, and no others', async () => {
  const { installer, folder } = await run({ a: {} });
  for (let major = 2; major <= 13; major++) await installer.apply(adding(version('a', `${major}.0.0`)));
  expect(readdirSync(join(folder, '.installs', 'kept'))).toHaveLength(10);
  for (let step = 0; step < 10; step++) await installer.revert();
  expect(installedIn(folder)).toBe('a 3.0.0');
  await expect(installer.revert()).rejects.toThrow('no longer kept');
});

test('a damaged ledger is set aside, and one from a newer release is left alone', async () => {
  const { installer, folder } = await run();
  const ledger = join(writeFiles(folder, { '.installs/ledger.json': '{ "version": 2 }' }), '.installs', 'ledger.json');
  await expect(installer.apply(adding(version('a', '1.0.0')))).rejects.toThrow('a newer version of this application');
  writeFileSync(ledger, '{ oops');
  await installer.apply(adding(version('a', '1.0.0')));
  const aside = readdirSync(join(folder, '.installs')).find((name) => name.includes('damaged'))!;
  expect([readFileSync(join(folder, '.installs', aside), 'utf8'), installer.history().length]).toEqual(['{ oops', 1]);
});

test('a damaged ledger is named in the log at the launch', async () => {
  const { log } = await run({}, { folder: writeFiles(tempFolder(), { '.installs/ledger.json': '{ oops' }) });
  expect(await log.read()).toMatchObject([{ message: expect.stringContaining('ledger.json cannot be read') }]);
});

test.each([{}, { pluginXml: '' }])(
  'an update replaces a built-in bundle until a newer one is built in (%#)',
  async (kind) => {
    const builtIn = tempFolder();
    writeBundle(builtIn, 'a', merge(kind, talkative('one')));
    const first = await run({}, { builtIn });
    const { changes } = await first.installer.apply(adding(version('a', '1.1.0', kind, talkative('two'))));
    expect(changes).toMatchObject([{ from: '1.0.0', to: '1.1.0' }]);
    expect(first.output).toEqual(['start one', 'stop one', 'start two']);
    expect([await first.running(), await first.problems.read()]).toEqual([['a 1.1.0 active'], []]);

    writeBundle(builtIn, 'a', at('1.2.0', kind, talkative('three')));
    const second = await run({}, { builtIn, folder: first.folder });
    expect([await second.running(), await second.problems.read()]).toEqual([['a 1.2.0 active'], []]);
    await expect(second.installer.apply(adding(version('a', '1.1.5', kind)))).rejects.toThrow('would not be used');
  },
);

test('a built-in library stays beside a newer one for whoever needs that very version', async () => {
  const builtIn = tempFolder();
  writeBundle(builtIn, 'lib');
  writeBundle(builtIn, 'old', requiring('lib;bundle-version="[1,2)"'));
  const { running } = await run({ lib: at('2.0.0') }, { builtIn });
  expect((await running()).toSorted()).toEqual(['lib 1.0.0 resolved', 'lib 2.0.0 resolved', 'old 1.0.0 resolved']);
});

test('the command line names a fault in the given file, and lists and reverts what it has installed', async () => {
  const folder = tempFolder();
  const penumbra = (...args: string[]) => runCli([...args, '--plugins', folder]);
  const broken = version('a', '2.0.0', action('go', 'return ( {;'));
  expect(await penumbra('install', version('a', '1.0.0'))).toMatchObject({ code: 0, stdout: 'Installed a 1.0.0.\n' });
  const refused = await penumbra('install', broken);
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining(join(broken, 'main', 'Action_go.ts:1'))]);
  expect((await penumbra('revert', '--list')).stdout).toMatch(/^\S+ change, can be reverted\n {2}Installed a 1/);
  expect(await penumbra('revert')).toMatchObject({ code: 0, stdout: 'Removed a 1.0.0.\n' });
  expect(await penumbra('revert')).toMatchObject({ code: 1 });
});

test('a running application takes in what the command line installs, and rolls back what cannot start', async () => {
  const folder = tempFolder();
  writeBundle(folder, 'a', talkative('one'));
  const app = startCli(['run', '--headless', '--plugins', folder]);
  await app.waitFor('start one');
  await runCli(['install', version('a', '2.0.0', talkative('two')), '--plugins', folder]);
  await app.waitFor('start two');
  await runCli(['install', zipped(version('a', '3.0.0', FAILING)), '--plugins', folder]);
  await app.waitFor(/stop two[^]*start two/);
  await app.waitFor('A 3.0.0 could not start, so the change was undone');
  expect(installedIn(folder)).toBe('a 2.0.0');
});

test.each([
  ['fails', FAILING, 0],
  ['ends the process', activator(`start() { process.kill(process.pid, 'SIGKILL'); }`), 2],
])('the next launches roll back an update whose activator %s', async (_, spec, crashes) => {
  const folder = tempFolder();
  writeBundle(folder, 'a', action('go', 'return 1;'));
  const places = ['--plugins', folder, '--data', tempFolder()];
  await runCli(['install', version('a', '2.0.0', spec, action('go', 'return 2;')), ...places]);
  const launch = () => runCli(['run', '--headless', '--action', 'go', ...places]);
  for (let crash = 0; crash < crashes; crash++) await launch();
  expect(await launch()).toMatchObject({ stdout: '1\n' });
});
