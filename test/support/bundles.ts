import { cpSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';

export const REPOSITORY = resolve(__dirname, '..', '..');

export type Files = Record<string, string | Uint8Array>;

export interface BundleSpec {
  /** Manifest headers, over the defaults. `undefined` leaves a default out. */
  headers?: Record<string, string | undefined>;
  /** A whole plugin.xml, or only what goes inside `<plugin>`. */
  pluginXml?: string;
  files?: Files;
}

const made: string[] = [];

/** A new, empty folder. Both test runners remove it once the tests of the file have run. */
export function tempFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'penumbra-test-')));
  made.push(folder);
  return folder;
}

export function removeTempFolders() {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Writes the bundle `folder/id`, at version 1.0.0 unless told otherwise, and gives its path. */
export function writeBundle(folder: string, id: string, { headers, pluginXml, files }: BundleSpec = {}) {
  const manifest = Object.entries({
    'Manifest-Version': '1.0',
    'Bundle-ManifestVersion': '2',
    'Bundle-SymbolicName': pluginXml === undefined ? id : `${id};singleton:=true`,
    'Bundle-Version': '1.0.0',
    ...headers,
    // `npm run test:own` runs the runtime's tests again like this.
    ...(process.env.TEST_OWN_PROCESSES && !headers?.['Fragment-Host'] && { 'Penumbra-Process': 'own' }),
  }).flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${value}\n`));
  // The manifest comes last, so a running kernel never sees half a bundle.
  return writeFiles(join(folder, id), {
    ...files,
    ...(pluginXml !== undefined && { 'plugin.xml': wholePluginXml(pluginXml) }),
    'META-INF/MANIFEST.MF': files?.['META-INF/MANIFEST.MF'] ?? manifest.join(''),
  });
}

/** Copies one of the repository's bundles, such as `examples/example.time.zones`, into `folder`. */
export function copyBundle(path: string, folder: string) {
  const copy = join(folder, basename(path));
  copyFolder(resolve(REPOSITORY, path), copy);
  return copy;
}

export function copyFolder(from: string, to: string) {
  // Without a filter, Node 22 on Windows garbles accented paths.
  cpSync(from, to, { recursive: true, filter: () => true });
}

/** A temporary copy of the repository's plugins/. */
export function shippedPlugins() {
  return copyBundle('plugins', tempFolder());
}

function wholePluginXml(xml: string) {
  if (/<(plugin|fragment)[\s/>]/.test(xml)) return xml;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<?eclipse version="3.4"?>\n<plugin>\n${xml}\n</plugin>\n`;
}

/** The size and time of everything below `folder`, to show that nothing was written there. */
export function stampsOf(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => {
    const { size, mtimeMs } = lstatSync(join(folder, path));
    return `${path} ${size} ${mtimeMs}`;
  });
}
