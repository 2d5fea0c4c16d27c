/** Does one piece of work on the real kernel, and prints the processor time it took. Arguments: name, size, folder. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { startPlatform } from '../../src/testing';
import { type Bundle, WORKS } from './works';

const [name = '', size = '', folder = ''] = process.argv.slice(2);
const plugins = join(folder, 'plugins');

function write({ id, headers = '', xml, code }: Bundle): void {
  const files = {
    'META-INF/MANIFEST.MF': `Manifest-Version: 1.0\nBundle-ManifestVersion: 2\nBundle-SymbolicName: ${id};singleton:=true\nBundle-Version: 1.0.0\n${headers}`,
    'plugin.xml': xml && `<?xml version="1.0"?>\n<?eclipse version="3.4"?>\n<plugin>\n${xml}\n</plugin>\n`,
    'main/Code.ts': code,
  };
  for (const [path, text] of Object.entries(files)) {
    const file = join(plugins, id, path);
    mkdirSync(dirname(file), { recursive: true });
    if (text) writeFileSync(file, text);
  }
}

async function main(): Promise<void> {
  const work = WORKS[name];
  if (!work) throw new Error(`There is no work named ${name}`);
  const numbers = Array.from({ length: Number(size) }, (_, index) => index);
  mkdirSync(plugins, { recursive: true });
  work.bundles?.(numbers).forEach(write);
  const platform = await startPlatform({ plugins: [plugins], data: join(folder, 'data') });
  await work.prepare?.(platform, numbers, plugins);
  globalThis.gc?.();
  const before = process.cpuUsage();
  await work.run(platform, numbers, plugins);
  const { user, system } = process.cpuUsage(before);
  const failure = (await platform.log.read()).find(({ severity }) => severity === 'error');
  if (failure) throw new Error(`${failure.bundle}: ${failure.message}`);
  await platform.stop();
  console.log((user + system) / 1000);
}

main().then(
  () => process.exit(0),
  (error: unknown) => (console.error(error), process.exit(1)),
);
