import { expect, test } from 'vitest';
import { tempFolder } from '../support/bundles';
import { action, activator, product, requiring, talkative } from '../support/specs';
import { customerOf } from './customer';
import { allowing, library, LIBRARY_USER, makeSite, productWith, release, serveSite } from './site';

test('a plug-in is found by its name in the user’s language, and comes with its dependency', async () => {
  const site = await serveSite();
  const described = {
    headers: { 'Bundle-Name': '%name', 'Bundle-Description': '%about', 'Bundle-Vendor': 'Acme Ltd' },
    files: { 'plugin.properties': 'name=Maps\nabout=Shows maps.', 'plugin_de.properties': 'name=Karten' },
  };
  site.publish(release('maps', '1', described, requiring('core'), talkative('maps')), release('core', '1'));
  const app = await customerOf([site], {}, { locale: 'de-CH' });
  const texts = { name: 'Karten', description: 'Shows maps.', vendor: 'Acme Ltd' };
  expect(await app.offer('maps')).toMatchObject({ ...texts, state: 'available' });
  expect(site.requests.filter((path) => path.includes('/targets/'))).toEqual([]);

  await app.install('maps');
  expect(await app.installed()).toEqual(['core 1.0.0 resolved', 'maps 1.0.0 active']);
  expect(await app.offer('maps')).toMatchObject({ state: 'installed', installed: '1.0.0' });
});

test('an older application gets the newest version that fits it, and is told why not the newest of all', async () => {
  const site = makeSite();
  site.publish(release('a', '1'), release('a', '2', requiring('penumbra.actions;bundle-version="99"')));
  const app = await customerOf([site]);
  expect(await app.offer('a')).toMatchObject({ version: '1.0.0', state: 'available' });
  await app.install('a');
  const reason = expect.stringMatching(
    /^A 2\.0\.0 needs .* 99\.0\.0 or later, but this application has 1\.\d+\.\d+\.$/,
  );
  expect(await app.offer('a')).toMatchObject({ state: 'installed', reason });
  expect(await app.sites.plan()).toEqual([]);
});

test('a conflict is explained in a sentence that names the two requirements', async () => {
  const site = makeSite();
  const needing = (id, range) => release(id, '1', requiring(`core;bundle-version="${range}"`));
  site.publish(needing('a', '[1,2)'), needing('b', '2'), release('core', '1'), release('core', '2'));
  const app = await customerOf([site]);
  const sentences = [
    /A 1\.0\.0 needs Core from 1\.0\.0 to below 2\.0\.0/,
    /B 1\.0\.0 needs Core 2\.0\.0 or later/,
    /, but /,
  ];
  const together = await app.install('a', 'b').catch(({ message }) => message);
  await app.install('a');
  const { state, reason } = await app.offer('b');
  expect(state).toBe('unfit');
  for (const text of [together, reason]) for (const sentence of sentences) expect(text).toMatch(sentence);
});

test('another site cannot take over a bundle, withdraw it, or replace one of the platform’s', async () => {
  const [home, other] = [makeSite('Home'), makeSite('Other')];
  home.publish(release('a', '1'));
  const app = await customerOf([home]);
  await app.install('a');
  other.publish(release('a', '1'), release('a', '9'), release('b', '1', requiring('a;bundle-version="9"')));
  other.publish(release('penumbra.actions', '99'));
  other.withdraw('a', '1.0.0', 'Take ours.');
  await app.sites.add(other.url, other.key);

  await app.update();
  await expect(app.install('b')).rejects.toThrow('B 1.0.0 needs A 9.0.0 or later, which is not available');
  await expect(app.sites.install([{ id: 'a', version: '9.0.0', site: other.url }])).rejects.toThrow(
    'A belongs to Home, so it cannot come from Other.',
  );
  await expect(app.sites.install([{ id: 'penumbra.actions', version: '99.0.0', site: other.url }])).rejects.toThrow(
    'is part of the application',
  );
  expect(await app.installed()).toEqual(['a 1.0.0 resolved']);
});

test('a bundle that was put in by hand is replaced from the user’s site only when it is asked for', async () => {
  const site = makeSite();
  site.publish(release('a', '2'));
  const app = await customerOf([site], { a: {} });
  expect(await app.sites.plan()).toEqual([]);
  await app.install('a');
  expect(await app.installed()).toEqual(['a 2.0.0 resolved']);
});

test('a withdrawn version is disabled with its reason, also after a restart, and the way back is offered', async () => {
  const [site, data] = [makeSite(), tempFolder()];
  site.publish(release('a', '1'), release('a', '2', talkative('a')));
  const app = await customerOf([site], {}, { data });
  await app.install('a');
  site.withdraw('a', '2.0.0', 'It loses data.');
  await app.sites.check();
  expect(app.output).toEqual(['start a', 'stop a']);
  await app.stop();

  const again = await customerOf([], {}, { data, folder: app.folder });
  const reason = 'Version 2.0.0 has been withdrawn: It loses data.';
  expect(await again.info('a')).toMatchObject({ state: 'disabled', reason });
  expect(await again.offer('a')).toMatchObject({ state: 'update', version: '1.0.0', reason });
  await again.update();
  expect(await again.installed()).toEqual(['a 1.0.0 resolved']);
});

test('a version that is withdrawn after it was planned is not installed', async () => {
  const site = makeSite();
  site.publish(release('a', '1'));
  const app = await customerOf([site]);
  const plan = await app.sites.plan(['a']);
  site.withdraw('a', '1.0.0', 'It is malicious.');
  await expect(app.sites.install(plan)).rejects.toThrow('A 1.0.0 has been withdrawn: It is malicious.');
});

test('a plug-in that is held back stays as it is until it is let go', async () => {
  const site = makeSite();
  site.publish(release('a', '1'));
  const app = await customerOf([site]);
  await app.install('a');
  await app.sites.hold('a', true);
  site.publish(release('a', '2'), release('b', '1', requiring('a;bundle-version="2"')));
  await app.update();
  expect(await app.offer('a')).toMatchObject({ state: 'held', installed: '1.0.0', version: '2.0.0' });
  await expect(app.install('b')).rejects.toThrow('B 1.0.0 needs A 2.0.0 or later, but that is held back at 1.0.0.');
  await app.sites.hold('a', false);
  await app.install('b');
  expect(await app.installed()).toEqual(['a 2.0.0 resolved', 'b 1.0.0 resolved']);
});

test('a version that could not start is undone, and is not offered again', async () => {
  const site = makeSite();
  site.publish(release('a', '1', talkative('a')));
  const app = await customerOf([site]);
  await app.install('a');
  site.publish(release('a', '2', activator(`start() { throw new Error('No way'); }`)));
  await expect(app.update()).rejects.toThrow('No way');
  expect(await app.installed()).toEqual(['a 1.0.0 active']);
  expect(await app.sites.plan()).toEqual([]);
});

test('a version that does not compile is left out of the updates, and is not offered again', async () => {
  const site = makeSite();
  site.publish(release('a', '1'), release('b', '1'));
  const app = await customerOf([site]);
  await app.install('a', 'b');
  site.publish(release('a', '2', action('go', 'return ( {;')), release('b', '2'));
  await expect(app.update()).rejects.toThrow('except for A. A 2.0.0 has errors');
  expect(await app.sites.plan()).toEqual([]);
  expect(await app.installed()).toEqual(['a 1.0.0 resolved', 'b 2.0.0 resolved']);
  site.publish(release('a', '3'));
  await app.sites.check();
  expect(await app.offer('a')).toMatchObject({ state: 'update', version: '3.0.0' });
});

test('an update that would break a plug-in is left out with those that need it, and the others arrive', async () => {
  const site = makeSite();
  const lib = (version, name) => release('lib', version, library(name), requiring('base'));
  site.publish(release('base', '1'), lib('1', 'greet'), release('next', '1'), release('user', '1', LIBRARY_USER));
  const app = await customerOf([site]);
  await app.install('next', 'user');
  site.publish(release('base', '2'), lib('2', 'hail'), release('next', '2', requiring('lib;bundle-version="2"')));
  await app.sites.check();
  await expect(app.sites.install(await app.sites.plan())).rejects.toThrow('Nothing was changed.');
  await expect(app.update()).rejects.toThrow('All updates were installed except for Lib and Next. User would stop');
  expect((await app.installed()).join()).toMatch(/^base 2.*lib 1.*next 1.*user 1\.0\.0 active$/);
  expect((await app.log.read()).map(({ message }) => message).join()).toContain('Activator.ts:1:');

  await expect(app.update()).rejects.toThrow('Nothing was changed. User would stop working.');
  site.publish(release('user', '2'));
  await app.update();
  expect((await app.installed()).join()).toMatch(/^base 2.*lib 2.*next 2.*user 2/);
});

test('a customer reads neither the id of a missing plug-in nor the error of a failed one', async () => {
  const site = makeSite();
  site.publish(release('a', '1', requiring('com.acme.charts')));
  site.publish(release('b', '1', activator(`start() { throw new Error('ENOENT'); }`)));
  const app = await customerOf([site], { ledger: product('name="Ledger" developerTools="false"') });
  await expect(app.install('a')).rejects.toThrow('A 1.0.0 needs Charts, which no update site has.');
  await expect(app.install('b')).rejects.toThrow(/^B 1\.0\.0 could not start, so the change was undone\.$/);
  expect(String(await app.errors())).toContain('ENOENT');
});

test('a download has progress, and cancelling it changes nothing', async () => {
  const site = await serveSite();
  const { content } = release('a', '1');
  site.publish(release('a', '1'));
  site.intercept = ({ url }, response) => url.endsWith('.zip') && (response.write(content.subarray(0, 100)), true);
  const app = await customerOf([site]);
  const outcome = app.install('a').catch(({ name }) => name);
  await expect.poll(async () => (await app.jobs.read())[0]?.progress).toBeCloseTo(100 / content.length);
  await app.jobs.cancelFamily('penumbra.sites');
  expect(await outcome).toBe('AbortError');
  expect([await app.installed(), await app.errors()]).toEqual([[], []]);
});

test('one site that is down does not keep the updates of another away', async () => {
  const [up, down] = [makeSite(), await serveSite()];
  up.publish(release('a', '1'));
  down.publish(release('b', '1'));
  const app = await customerOf([up, down]);
  await app.install('a', 'b');
  up.publish(release('a', '2'));
  down.publish(release('b', '2'));
  await app.sites.check();
  down.intercept = (_, response) => response.writeHead(500).end();
  await app.update();
  expect(await app.installed()).toEqual(['a 2.0.0 resolved', 'b 1.0.0 resolved']);
});

test('an update names only the hosts that are new', async () => {
  const [site, old] = [makeSite(), '<connect host="a.example.com"/>'];
  site.publish(release('a', '1', allowing(old)));
  const app = await customerOf([site]);
  await app.install('a');
  site.publish(release('a', '2', allowing(`${old}<connect host="b.example.com" reason="Tiles"/><eval/>`)));
  await app.sites.check();
  const [{ allowances }] = await app.sites.plan();
  expect(allowances).toEqual([{ kind: 'connect', host: 'b.example.com', reason: 'Tiles' }, { kind: 'eval' }]);
});

test('the product’s site cannot be removed, and can mend the product after withdrawing it', async () => {
  const site = makeSite();
  site.publish(release('ledger', '1', productWith(site)));
  const app = await customerOf([], { ledger: productWith(site) });
  await expect(app.sites.remove(site.url)).rejects.toThrow('Ledger is part of the application');
  site.withdraw('ledger', '1.0.0', 'It loses data.');
  await app.sites.check();
  expect(await app.stateOf('ledger')).toBe('disabled');
  site.publish(release('ledger', '2', productWith(site)));
  await app.update();
  expect(await app.installed()).toEqual(['ledger 2.0.0 resolved']);
});

test.each([
  [{ url: 'updates' }, '', 'url'],
  [{ key: 'PUBLIC_KEY' }, '', 'key'],
  [{}, 'waitDays="soon"', 'waitDays'],
])('a mistake in <site> is a problem at load (%j %s)', async (wrong, attributes, name) => {
  const app = await customerOf([], { ledger: productWith({ ...makeSite(), ...wrong }, attributes) });
  expect((await app.problems.read()).map(({ message }) => message)).toEqual([
    expect.stringContaining(`"${name}" of <site>`),
  ]);
  expect((await app.sites.read()).sites).toEqual([]);
});
