import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SiteClient } from '../../src/kernel/sites/client';
import { DAY_MS } from '../../src/kernel/sites/settings';
import { tempFolder } from '../support/bundles';
import { talkative } from '../support/specs';
import { customerOf } from './customer';
import { allowing, makeSite, newKey, release, serveSite } from './site';

const isZip = ({ url }) => url.endsWith('.zip');

function replaceWith(site, folder) {
  rmSync(site.folder, { recursive: true });
  renameSync(folder, site.folder);
}

function pour(response) {
  const timer = setInterval(() => response.write('x'.repeat(1000)), 1);
  return response.on('close', () => clearInterval(timer));
}

const SPOILERS = {
  'a changed zip': [
    (site) => {
      const bytes = readFileSync(site.fileOf('a_2.0.0.zip'));
      bytes[50] ^= 1;
      writeFileSync(site.fileOf('a_2.0.0.zip'), bytes);
    },
    'A was refused, because its file on Acme is not the one that was signed.',
  ],
  'a missing zip': [(site) => rmSync(site.fileOf('a_2.0.0.zip')), /^Acme lacks a file that it lists/],
  'a site with another key': [
    (site) => {
      const other = makeSite();
      for (const version of ['7', '8', '9']) other.publish(release('a', version));
      replaceWith(site, other.folder);
    },
    'Acme was refused, because it is not signed with the key that is trusted for it.',
  ],
  'older metadata': [
    (site, earlier) => replaceWith(site, earlier),
    'Acme was refused, because it is older than when it was last read.',
  ],
  'freshly signed metadata that has expired': [
    (site) => site.sign({ expires: new Date(Date.now() - 1000) }),
    /signatures have expired/,
  ],
  'known metadata that has expired since': [
    () => {
      vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 91 * DAY_MS });
      onTestFinished(() => void vi.useRealTimers());
    },
    /signatures have expired/,
  ],
  'a changed list of contents': [
    (site) => {
      site.sign({});
      const file = join(site.folder, 'metadata', '3.targets.json');
      writeFileSync(file, readFileSync(file, 'utf8').replace('Acme', 'Acne'));
    },
    /^Acme was refused, because its list of contents is damaged or has been changed/,
  ],
  'a zip that never ends': [
    (site) => (site.intercept = (request, response) => isZip(request) && pour(response)),
    /went on past its expected size/,
  ],
  'metadata that never ends': [
    (site) => (site.intercept = (_, response) => pour(response)),
    /went on past its expected size/,
  ],
  'a 404': [
    (site) => (site.intercept = (_, response) => response.writeHead(404).end()),
    'No update site was found at Acme.',
  ],
  'a server error': [
    (site) => (site.intercept = (_, response) => response.writeHead(503).end()),
    'Acme answered with the error 503.',
  ],
  'a login page': [
    (site) => (site.intercept = (_, response) => response.end('\n<!doctype html><form>')),
    /a request to log in/,
  ],
  'a login page in place of a zip': [
    (site) => (site.intercept = (request, response) => isZip(request) && response.end('<html>')),
    /a request to log in/,
  ],
  'a connection that breaks': [
    (site) => (site.intercept = ({ socket }) => socket.destroy()),
    /^Acme cannot be reached/,
  ],
};

test.each(Object.keys(SPOILERS))('%s is refused in one sentence, and what is installed keeps running', async (name) => {
  const [spoil, sentence] = SPOILERS[name];
  const [site, earlier] = [await serveSite(), join(tempFolder(), 'copy')];
  site.publish(release('a', '1', talkative('a')));
  cpSync(site.folder, earlier, { recursive: true });
  const app = await customerOf([site]);
  await app.install('a');
  site.publish(release('a', '2'));
  await app.sites.check();
  const plan = await app.sites.plan();

  spoil(site, earlier);
  const { message } = await app.sites.install(plan).catch((error) => error);
  expect(message).toMatch(sentence);
  expect(message).toMatch(/^[^.\n]+\.$/);
  expect(await app.installed()).toEqual(['a 1.0.0 active']);
  expect(app.output).toEqual(['start a']);
});

test.each([
  ['says nothing', () => true],
  [
    'drips',
    (_, response) =>
      response.on(
        'close',
        clearInterval.bind(
          null,
          setInterval(() => response.write(' '), 20),
        ),
      ),
  ],
])('a server that %s is given up on', async (_, intercept) => {
  const site = Object.assign(await serveSite(), { name: 'Acme', intercept });
  const connecting = new SiteClient(site, tempFolder()).connect({ patienceMs: 200 }, () => {});
  await expect(connecting).rejects.toThrow('The download from Acme was stopped, because it was hardly moving.');
});

test('a site is not added with a key that is not its own', async () => {
  const [site, app] = [makeSite(), await customerOf([])];
  site.publish();
  await expect(app.sites.add(site.folder, newKey().publicKey)).rejects.toThrow('not signed with the key');
  await expect(app.sites.add(site.folder, 'abc')).rejects.toThrow('64 digits');
  await expect(app.sites.add(tempFolder(), site.key)).rejects.toThrow('No update site was found');
  await expect(app.sites.identify('ftp://localhost/')).rejects.toThrow('neither a folder nor a web address');
  expect((await app.sites.read()).sites).toEqual([]);
});

test.each([
  ['another id', () => release('b', '1')],
  ['hosts that are not listed', () => release('a', '1', allowing('<connect host="example.com"/>'))],
])('a signed zip with %s is refused', async (_, actual) => {
  const site = makeSite();
  site.publish({ ...actual(), listing: release('a', '1').listing });
  const app = await customerOf([site]);
  await expect(app.install('a')).rejects.toThrow('A was refused, because its file is not what Acme says it is.');
});

test('a server that answers every unknown path with its start page still works', async () => {
  const site = await serveSite();
  site.publish(release('a', '1'));
  site.intercept = ({ url }, response) => url.endsWith('2.root.json') && response.end('<html>');
  const app = await customerOf([site]);
  await app.install('a');
  expect(await app.installed()).toEqual(['a 1.0.0 resolved']);
});

test('after a rotation both public keys lead to the site, and the old private key is worth nothing', async () => {
  const [site, successor, stolen] = [makeSite(), newKey(), join(tempFolder(), 'copy')];
  site.publish(release('a', '1'));
  const app = await customerOf([site]);
  await app.install('a');
  cpSync(site.folder, stolen, { recursive: true });
  site.sign({ newKey: successor });
  site.sign({ key: successor, files: [release('a', '2')] });
  expect(() => site.publish()).toThrow('is signed with another key');

  await app.update();
  expect(await app.installed()).toEqual(['a 2.0.0 resolved']);
  expect(await app.sites.identify(site.folder)).toEqual({ url: site.url, name: 'Acme', key: successor.publicKey });
  for (const key of [site.key, successor.publicKey])
    expect(await (await customerOf([{ ...site, key }])).offer('a')).toMatchObject({ version: '2.0.0' });

  replaceWith(site, stolen);
  for (const version of ['7', '8', '9']) site.publish(release('a', version));
  await app.update();
  expect((await app.sites.read()).sites[0].error).toMatch('not signed with the key');
  expect(await app.installed()).toEqual(['a 2.0.0 resolved']);
});
