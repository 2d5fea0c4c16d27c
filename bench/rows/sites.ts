import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseManifest } from '../../src/kernel/descriptors/manifest';
import { type Candidate, chooseVersions, type Stock, type Wishes } from '../../src/kernel/sites/choose';
import { generatePrivateKey, parsePrivateKey } from '../../src/kernel/sites/keys';
import { publish } from '../../src/kernel/sites/publisher';
import { DAY_MS } from '../../src/kernel/sites/settings';
import { folderWith } from '../app';
import { alternate, type Benchmark, type Row } from '../measure';
import { timeCommand } from './launch';

const VERSIONS = 10;

/** Each bundle requires two later ones. The newest version of every seventh needs what the site does not have. */
function catalogue(size: number): Candidate[][] {
  return Array.from({ length: size }, (_, number) =>
    Array.from({ length: VERSIONS }, (_, index) => {
      const version = index + 1;
      const later = [2 * number + 1, 2 * number + 2].filter((other) => other < size);
      const needs = later.map((other) => `b${other};bundle-version="[${Math.max(version - 2, 1)},${version + 1}]"`);
      if (version === VERSIONS && number % 7 === 0) needs.push('missing');
      const requires = needs.length > 0 ? `Require-Bundle: ${needs.join()}\n` : '';
      const text = `Bundle-SymbolicName: b${number}\nBundle-Version: ${version}\n${requires}`;
      return { name: `b${number}`, manifest: parseManifest(Buffer.from(text), []) };
    }),
  );
}

/** Gives a function that times the choice of a version for every bundle. */
function choosing(size: number, isUpdate: boolean): () => Promise<number> {
  const bundles = catalogue(size);
  const installed = isUpdate ? bundles.map(([oldest]) => ({ ...oldest!, resolves: true })) : [];
  const stock: Stock<Candidate> = { installed, releases: bundles.flat() };
  const wishes: Wishes = isUpdate ? { update: installed.map(({ name }) => name) } : { install: ['b0'] };
  // Both sizes do the same total of work, so that both pay their share of the garbage collection.
  const rounds = 10_000 / size;
  return async () => {
    const began = performance.now();
    for (let round = 0; round < rounds; round++) {
      const choice = chooseVersions(stock, wishes);
      if (choice.kind !== 'chosen' || choice.releases.length !== size) throw new Error('Not every bundle was chosen');
    }
    return (performance.now() - began) / rounds;
  };
}

export const versions: Benchmark = async ({ runs }) => {
  const rows: Row[] = [];
  for (const isUpdate of [false, true]) {
    rows.push({
      name: `Choosing versions to ${isUpdate ? 'update' : 'install'} 5,000 bundles with ten versions each, against 500`,
      unit: 'ms',
      ...(await alternate(runs, choosing(5000, isUpdate), choosing(500, isUpdate))),
      bound: { atMost: 15 },
    });
  }
  return rows;
};

function productWith(children: string): string {
  const plugins = folderWith();
  const bundle = join(plugins, 'bench.product');
  mkdirSync(join(bundle, 'META-INF'), { recursive: true });
  writeFileSync(
    join(bundle, 'META-INF', 'MANIFEST.MF'),
    'Bundle-ManifestVersion: 2\nBundle-SymbolicName: bench.product;singleton:=true\n',
  );
  const product = `<extension point="penumbra.workbench.product"><product name="Bench">${children}</product></extension>`;
  writeFileSync(join(bundle, 'plugin.xml'), `<?eclipse version="3.4"?><plugin>${product}</plugin>`);
  return plugins;
}

export const site: Benchmark = async ({ runs }) => {
  const [folder, key] = [folderWith(), parsePrivateKey(generatePrivateKey())!];
  publish(folder, { key, expires: new Date(Date.now() + DAY_MS) });
  const withSite = productWith(`<site name="Bench" url="${pathToFileURL(folder).href}" key="${key.publicKey}"/>`);
  const [without, data, plainData] = [productWith(''), folderWith(), folderWith()];
  const samples = await alternate(
    runs,
    () => timeCommand(data, withSite),
    () => timeCommand(plainData, without),
  );
  return [
    { name: 'A launch with an update site, against one without', unit: 'ms', ...samples, bound: { atMost: 1.3 } },
  ];
};
