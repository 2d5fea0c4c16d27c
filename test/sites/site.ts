/** A real site in a temporary folder, and a real server for it on loopback. */
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { zipSync } from 'fflate';
import { onTestFinished } from 'vitest';
import { readBundle } from '../../src/kernel/bundles';
import { generatePrivateKey, parsePrivateKey } from '../../src/kernel/sites/keys';
import { listBundle } from '../../src/kernel/sites/listing';
import { publish } from '../../src/kernel/sites/publisher';
import { DAY_MS } from '../../src/kernel/sites/settings';
import { tempFolder, writeBundle } from '../support/bundles';
import { activator, merge, requiring } from '../support/specs';

export const newKey = () => parsePrivateKey(generatePrivateKey());

/** A bundle's zip and its listing. The bundle's name is its id with a capital letter. */
export function release(id, version, ...specs) {
  const headers = { 'Bundle-Version': version, 'Bundle-Name': id[0].toUpperCase() + id.slice(1) };
  const folder = writeBundle(tempFolder(), id, merge({ headers }, ...specs));
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => /\.\w+$/.test(path));
  const content = zipSync(
    Object.fromEntries(paths.map((path) => [path.replaceAll('\\', '/'), readFileSync(join(folder, path))])),
  );
  writeFileSync(`${folder}.zip`, content);
  return { listing: listBundle(readBundle(`${folder}.zip`).bundle), content, file: `${folder}.zip` };
}

export function makeSite(name = 'Acme') {
  const [folder, signer] = [tempFolder(), newKey()];
  const site = {
    folder,
    signer,
    key: signer.publicKey,
    url: `${pathToFileURL(folder).href}/`,
    /** The paths that the server has been asked for. */
    requests: [],
    /** While it is set and gives a true value, it answers in the server's place. */
    intercept: undefined,
    sign: (publication) =>
      publish(folder, { key: signer, name, expires: new Date(Date.now() + 90 * DAY_MS), ...publication }),
    publish: (...files) => site.sign({ files }),
    withdraw: (id, version, reason) => site.sign({ withdrawals: [{ id, version, reason }] }),
    fileOf: (ending) =>
      join(
        folder,
        'targets',
        readdirSync(join(folder, 'targets')).find((one) => one.endsWith(ending)),
      ),
  };
  return site;
}

export async function serveSite(name?: string) {
  const site = makeSite(name);
  const server = createServer((request, response) => {
    site.requests.push(request.url);
    if (site.intercept?.(request, response)) return;
    const file = join(site.folder, request.url);
    if (existsSync(file)) response.end(readFileSync(file));
    else response.writeHead(404).end('Not found');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}/` });
}

/** The product, as a bundle with these sites. */
export function productWith(site, attributes = '') {
  const element = `<site name="Ledger" url="${site.url}" key="${site.key}" ${attributes}/>`;
  return {
    pluginXml: `<extension point="penumbra.workbench.product"><product name="Ledger">${element}</product></extension>`,
  };
}

/** A library that exports one function, and a bundle that breaks unless that function is `greet`. */
export const library = (name) => ({
  headers: { 'Export-Package': 'lib' },
  files: { 'main/index.ts': `export const ${name} = () => {};` },
});
export const LIBRARY_USER = merge(requiring('lib'), activator('start() { greet(); }', `import { greet } from 'lib';`));

export function allowing(elements) {
  return { pluginXml: `<extension point="penumbra.workbench.policy">${elements}</extension>` };
}
