import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import type { Options } from '@electron/packager';
import { listOf } from '../kernel/descriptors/problems';
import type { InstalledBundle } from '../kernel/model';
import { readProduct } from '../kernel/product';
import { count } from '../util/text';
import { checkFolders } from './check';
import { type Command, CommandError } from './command';
import { DROP_FOLDER, folderOf } from './folders';
import { type Application, stageApplication } from './packaging/application';
import { chooseRuntime, loadPackager, type Packager } from './packaging/packager';
import { refuseErrors, refuseUnshipped, warnOfGaps } from './shipping';
import { type Survey } from './survey';
import { withProgress } from './terminal';

const PRODUCT_POINT = 'penumbra.workbench.product';

export const command: Command = {
  usage: '[DIR...] [--out DIR] [--fallback-electron]',
  summary: 'Make a desktop app for this system from a product and its bundles',
  options: {
    out: { type: 'string', value: 'DIR', help: "Where the app's folder goes, in place of ./dist" },
    'fallback-electron': { type: 'boolean', help: 'Embed the old fallback Electron. For trials, never for release' },
  },
  examples: ['penumbra package', 'penumbra package plugins branding/com.acme.product --out release'],

  async run({ options, positionals }): Promise<number> {
    const out = folderOf('--out', (options.out as string | undefined) ?? 'dist');
    const paths = positionals.length > 0 ? positionals : [DROP_FOLDER];
    const checked = await checkFolders(paths);
    refuseErrors(checked.problems);
    const scratch = mkdtempSync(join(tmpdir(), 'penumbra-package-'));
    try {
      const application = applicationOf(checked, scratch);
      const packager = await loadPackager();
      const dir = join(scratch, 'app');
      stageApplication(application, dir);
      const shipped = await checkFolders([join(dir, 'bundles')]);
      refuseUnshipped(shipped.problems);
      const runtime = await chooseRuntime(options['fallback-electron'] === true, scratch);
      const folder = await makeApp(packager, application, { ...runtime, dir, out, tmpdir: scratch });
      const { product, bundles, executable } = application;
      const program = process.platform === 'darwin' ? `${product.name}.app` : executable;
      const start = join(relative('.', folder), process.platform === 'win32' ? `${program}.exe` : program);
      console.log(`Wrote ${product.name} with ${count(bundles.length, 'bundle')}. Start it as ${start}`);
      warnOfGaps(product.name, shipped.problems);
      return 0;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  },
};

function applicationOf({ analysis, bundles }: Survey, scratch: string): Application {
  const { id, version } = productBundle(analysis);
  const product = readProduct(analysis, () => join(scratch, 'archives'));
  const words = product.name
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-');
  const shipped = bundles.filter((one) => !one.descriptors.isPlatform && analysis.whyUnresolved(one) === undefined);
  return {
    id,
    product,
    version: version.split('.', 3).join('.'),
    // Under its own name, Electron would not take itself for a packaged application.
    executable: words && words !== 'electron' ? words : `${id}-app`,
    bundles: shipped,
    required: requiredBy(shipped, analysis),
  };
}

function requiredBy(bundles: readonly InstalledBundle[], { resolved }: Survey['analysis']): Set<string> {
  const wirings = new Map(resolved.map((one) => [one.bundle, [...one.dependencies, ...one.laterDependencies]]));
  const reached = new Set(bundles);
  for (const bundle of reached) for (const provider of wirings.get(bundle) ?? []) reached.add(provider);
  return new Set(Array.from(reached, ({ id }) => id));
}

function productBundle({ resolved }: Survey['analysis']): InstalledBundle {
  const found = resolved
    .filter(({ contribution }) => contribution.extensions.some((one) => one.point === PRODUCT_POINT && one.elements[0]))
    .map(({ bundle }) => bundle);
  if (found.length === 1) return found[0]!;
  if (found.length > 1) {
    throw new CommandError(`${listOf(found.map(({ id }) => id))} each declare a product. Package one at a time.`);
  }
  throw new CommandError(
    'No bundle declares a product. Add this to a plugin.xml:\n' +
      `  <extension point="${PRODUCT_POINT}">\n    <product name="My App"/>\n  </extension>`,
  );
}

async function makeApp(packager: Packager, application: Application, options: Options): Promise<string> {
  const { id, product, executable } = application;
  const [folder] = await withProgress(`Packaging ${product.name} with Electron ${options.electronVersion}`, () =>
    packager({
      ...options,
      name: product.name,
      executableName: executable,
      appBundleId: id,
      // Windows and macOS take the .ico or .icns file of the same name.
      icon: product.icon,
      win32metadata: { CompanyName: product.name },
      // The compiler is a program of its own, which can neither start from an asar archive nor read from one.
      asar: false,
      prune: false,
      ignore: () => false,
      overwrite: true,
      quiet: true,
    }),
  );
  // It began as a temporary folder, which only its owner may enter.
  chmodSync(folder!, 0o755);
  return resolve(folder!);
}
