import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { listLocations, readBundle } from '../../src/kernel/bundles';
import { type BundleSpec, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { merge } from '../support/specs';

/** The bundle `id` in a folder of its own, with its id in capitals as its name. */
export function version(id: string, number: string, ...specs: BundleSpec[]) {
  return writeBundle(tempFolder(), id, at(number, { headers: { 'Bundle-Name': id.toUpperCase() } }, ...specs));
}

export function at(number: string, ...specs: BundleSpec[]) {
  return merge({ headers: { 'Bundle-Version': number } }, ...specs);
}

export function zipped(bundle: string) {
  const paths = readdirSync(bundle, { recursive: true, encoding: 'utf8' });
  const files = paths.filter((path) => statSync(join(bundle, path)).isFile());
  const zip = zipSync(Object.fromEntries(files.map((path) => [path, readFileSync(join(bundle, path))])));
  return join(writeFiles(tempFolder(), { 'download (1).zip': zip }), 'download (1).zip');
}

/** What any reader of the plug-ins folder finds, such as `a 1.0.0, b 2.0.0`. */
export function installedIn(folder: string) {
  const bundles = listLocations(folder).map((location) => readBundle(location).bundle);
  return bundles.map((bundle) => `${bundle?.id} ${bundle?.version}`).join(', ');
}

export const adding = (...paths: string[]) => ({ add: paths.map((path) => ({ path })) });
