import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Inventory } from '../../src/kernel/disk/inventory';
import { PLATFORM_FOLDER } from '../../src/kernel/installation';
import { Offers } from '../../src/kernel/lifecycle/offers';
import { createKernel } from '../../src/kernel/kernel';
import { speak } from '../../src/kernel/platform-messages';
import { listInstaller } from '../../src/kernel/sites/listing';
import { DAY_MS, SiteStore } from '../../src/kernel/sites/settings';
import { tempFolder, writeBundle } from '../support/bundles';
import { requiring } from '../support/specs';
import { allowing, makeSite, productWith, release, serveSite } from './site';

const HOUR_MS = DAY_MS / 24;

/** Ledger as it is shipped: its own bundles are built in, and it looks for updates by a clock that the test moves. */
async function launch(builtIn, { version = '1.0.0', plugins = tempFolder(), dataFolder = tempFolder() } = {}) {
  const shipped = tempFolder();
  for (const [id, spec] of Object.entries(builtIn)) writeBundle(shipped, id, spec);
  const inventory = new Inventory([PLATFORM_FOLDER, shipped], 'en');
  inventory.addFolder(plugins);
  speak('en', () => inventory.latest);
  const [notices, handedOver] = [[], []];
  const application = { name: 'ledger', productName: 'Ledger', version, installer: 'deb' };
  const packaged = { application, runInstaller: async (file) => void handedOver.push(readFileSync(file, 'utf8')) };
  const kernel = createKernel(inventory, { dataFolder, packaged });
  // Without a window, a notification is a log entry.
  kernel.entries.added.on(({ message }) => notices.push(message));
  await kernel.start();
  vi.useFakeTimers({
    toFake: ['Date', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'],
    shouldAdvanceTime: true,
  });
  kernel.sites.watch();
  let stopped;
  const stop = () => (stopped ??= kernel.stop().finally(() => (vi.useRealTimers(), vi.restoreAllMocks())));
  onTestFinished(stop);
  const { sites, platform } = kernel.api();
  const info = async (id) => (await platform.read()).find((bundle) => bundle.id === id);
  return { sites, platform, info, notices, handedOver, plugins, dataFolder, stop };
}

const skipDays = (days) => vi.setSystemTime(Date.now() + days * DAY_MS);
const hears = (app, text) => vi.waitFor(() => expect(app.notices.join('\n')).toContain(text), 20_000);

function installer(version, platform = process.platform) {
  const name = `ledger-${version}-${platform}-${process.arch}.deb`;
  return { listing: listInstaller(name), content: Buffer.from(name) };
}

test('updates are looked for once a day, after the launch, and are only offered', async () => {
  const site = await serveSite();
  site.publish(release('ledger', '2', productWith(site)));
  const app = await launch({ ledger: productWith(site) });
  const checks = () => site.requests.filter((path) => path.endsWith('timestamp.json')).length;
  expect(site.requests).toEqual([]);
  vi.advanceTimersByTime(10_000);
  await hears(app, 'There is an update for Ledger.');

  site.publish(release('ledger', '3', productWith(site)));
  vi.advanceTimersByTime(23 * HOUR_MS);
  await app.sites.identify(site.folder);
  expect([checks(), (await app.sites.read()).plugins[0].version]).toEqual([1, '2.0.0']);
  app.notices.length = 0;
  skipDays(1);
  vi.advanceTimersByTime(HOUR_MS);
  await hears(app, 'There is an update for Ledger.');
  expect([checks(), (await app.info('ledger')).version]).toEqual([2, '1.0.0']);
});

test.each([
  ['installed', async (app) => app.sites.install(await app.sites.plan())],
  ['held back', (app) => app.sites.hold('a', true)],
  ['withdrawn', (app, site) => (site.withdraw('a', '2.0.0', 'It loses data.'), app.sites.check())],
])('the offer of an update goes once that is %s, and the offer of a new application stays', async (_, makeMoot) => {
  const site = makeSite();
  site.publish(release('a', '2'), installer('2.0.0'));
  const app = await launch({ ledger: productWith(site), a: {} });
  const offers = vi.spyOn(Offers.prototype, 'while');
  const withdrawn = () => offers.mock.results.map(({ value }) => value.aborted);
  vi.advanceTimersByTime(10_000);
  await hears(app, 'Ledger 2.0.0 is available.');
  await app.sites.check();
  expect(withdrawn()).toEqual([false, false]);
  await makeMoot(app, site);
  expect(withdrawn()).toEqual([true, false]);
  site.withdraw('ledger', '2.0.0', 'It does not start.');
  await app.sites.check();
  expect(withdrawn()).toEqual([true, true]);
});

test('with no site there is no request, also once the last site has been removed', async () => {
  const site = await serveSite();
  site.publish();
  const app = await launch({});
  await app.sites.add(site.url, site.key);
  await app.sites.remove(site.url);
  const fetching = vi.spyOn(globalThis, 'fetch');
  vi.advanceTimersByTime(3 * DAY_MS);
  await app.sites.check();
  expect(await app.sites.read()).toEqual({ sites: [], plugins: [] });
  expect(fetching).not.toHaveBeenCalled();
});

test('an automatic update waits three days, and one that is withdrawn meanwhile never arrives', async () => {
  const site = makeSite();
  const product = productWith(site, 'automatic="true"');
  const app = await launch({ ledger: product });
  const versionAfter = async (days) => (skipDays(days), await app.sites.check(), (await app.info('ledger')).version);
  site.publish(release('ledger', '2', product));
  expect([await versionAfter(0), await versionAfter(2.9)]).toEqual(['1.0.0', '1.0.0']);
  site.publish(release('ledger', '3', product));
  expect(await versionAfter(0.2)).toBe('2.0.0');
  expect(app.notices.join()).toContain('Ledger has been updated.');
  site.withdraw('ledger', '3.0.0', 'It is malicious.');
  expect(await versionAfter(5)).toBe('2.0.0');
});

test('no update is automatic if it declares more, if the user has reverted it, or if the user says so', async () => {
  const site = makeSite();
  const product = productWith(site);
  const app = await launch({ ledger: product, a: {}, b: {} });
  const versions = async () => (
    await app.sites.check(),
    [(await app.info('a')).version, (await app.info('b')).version]
  );
  await app.sites.configure(site.url, { automatic: true, waitDays: 0 });
  site.publish(release('a', '2', allowing('<eval/>')), release('b', '2'));
  expect(await versions()).toEqual(['1.0.0', '2.0.0']);
  await app.platform.revert((await app.platform.getHistory())[0].id);
  expect(await versions()).toEqual(['1.0.0', '1.0.0']);
  await app.sites.configure(site.url, { automatic: false });
  site.publish(release('b', '3'));
  expect(await versions()).toEqual(['1.0.0', '1.0.0']);
  expect((await app.sites.plan()).map(({ id, version }) => `${id} ${version}`)).toEqual(['a 2.0.0', 'b 3.0.0']);
});

test('when an update of a built-in bundle is withdrawn, the built-in version runs again', async () => {
  const site = makeSite();
  site.publish(release('a', '2'));
  const app = await launch({ ledger: productWith(site), a: {} });
  await app.sites.check();
  await app.sites.install(await app.sites.plan());
  site.withdraw('a', '2.0.0', 'It loses data.');
  await app.sites.check();
  const copies = (await app.platform.read()).filter(({ id }) => id === 'a');
  expect(copies.map(({ version, state }) => `${version} ${state}`).sort()).toEqual([
    '1.0.0 resolved',
    '2.0.0 disabled',
  ]);
  expect(app.notices.join()).toContain('A has been switched off. Version 2.0.0 has been withdrawn: It loses data.');
});

test('a running application follows a withdrawal that another process has found', async () => {
  const plugins = tempFolder();
  writeBundle(plugins, 'a');
  const app = await launch({}, { plugins });
  new SiteStore(app.dataFolder, console.error).setWithdrawn({ id: 'a', version: '1.0.0' }, 'It loses data.');
  await hears(app, 'It loses data.');
  expect((await app.info('a')).state).toBe('disabled');
});

test('a site of the user’s cannot replace the product’s bundles or the application', async () => {
  const [own, other] = [makeSite(), makeSite()];
  own.publish();
  other.publish(release('ledger', '9'), installer('9.0.0'));
  const app = await launch({ ledger: productWith(own) });
  await app.sites.add(other.url, other.key);
  expect(await app.sites.read()).toMatchObject({ plugins: [], application: undefined });
});

test('a newer application is announced, and its installer is verified before the system gets it', async () => {
  const site = makeSite();
  const otherSystem = process.platform === 'darwin' ? 'linux' : 'darwin';
  site.publish(installer('1.9.0'), installer('1.10.0'), installer('2.0.0'), installer('3.0.0', otherSystem));
  site.withdraw('ledger', '2.0.0', 'It does not start.');
  const app = await launch({ ledger: productWith(site) });
  vi.advanceTimersByTime(10_000);
  await hears(app, 'Ledger 1.10.0 is available.');
  const name = installer('1.10.0').content.toString();
  writeFileSync(site.fileOf(name), name.toUpperCase());
  await expect(app.sites.installApplication()).rejects.toThrow('is not the one that was signed');
  expect(app.handedOver).toEqual([]);
  writeFileSync(site.fileOf(name), name);
  await app.sites.installApplication();
  expect(app.handedOver).toEqual([name]);
});

test('a new application names the plug-ins that no longer fit, and offers their updates', async () => {
  const [site, old] = [makeSite(), requiring('core;bundle-version="[1,2)"')];
  site.publish(release('maps', '1', old), release('charts', '1', old), release('notes', '1'));
  const first = await launch({ ledger: productWith(site), core: {} });
  vi.advanceTimersByTime(10_000);
  await first.sites.check();
  await first.sites.install(await first.sites.plan(['maps', 'charts', 'notes']));
  await first.stop();

  site.publish(release('maps', '2', requiring('core;bundle-version="2"')));
  const builtIn = { ledger: productWith(site), core: { headers: { 'Bundle-Version': '2' } } };
  const app = await launch(builtIn, { ...first, version: '2.0.0' });
  vi.advanceTimersByTime(10_000);
  await hears(app, 'Maps needs its update to work with this version of the application.');
  await hears(app, 'Charts does not work with this version of the application, and has no update yet.');
  await app.sites.install(await app.sites.plan());
  expect(await app.info('maps')).toMatchObject({ version: '2.0.0', state: 'resolved' });
});
