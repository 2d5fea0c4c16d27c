import { readFileSync } from 'node:fs';
import { homedir, release } from 'node:os';
import { join } from 'node:path';
import { bundle as runtime, log, messages, platform, problems, registry, workbench } from 'penumbra-rcp';
import { AbstractActionHandler } from 'penumbra.actions';

const MOST_ENTRIES = 200;

/** Lets the user copy or save what support needs to know. It also gives the report, for a run without a window. */
export class SupportReport extends AbstractActionHandler<string> {
  async run(): Promise<string> {
    const report = await writeReport();
    const [copy, save] = [{ label: messages.get('report.copy') }, { label: messages.get('report.save') }];
    const choice = await workbench.pick(messages.get('report.title'), [copy, save]);
    if (choice === copy) {
      const { clipboard } = await import('electron');
      await clipboard.writeText(report);
      workbench.notify(messages.get('report.copied'));
    } else if (choice === save && (await workbench.saveText(messages.get('report.fileName'), report))) {
      workbench.notify(messages.get('report.saved'));
    }
    return report;
  }
}

/** It is for the vendor, so it is not translated. */
async function writeReport(): Promise<string> {
  const [bundles, found, entries] = await Promise.all([platform.read(), problems.read(), log.read()]);
  const [product] = registry.getConfigurationElementsFor('penumbra.workbench.product');
  const productVersion = bundles.find(({ id }) => id === product?.contributor)?.version;
  const { electron, chrome, node } = process.versions;
  const sections = {
    Versions: [
      ...(product ? [`${product.attributes.name} ${productVersion}`] : []),
      `Penumbra ${versionOfInstallation(bundles.find(({ id, builtIn }) => builtIn && id === runtime.id)!.location)}`,
      `Electron ${electron ?? 'none'}, Chromium ${chrome ?? 'none'}, Node.js ${node}`,
      `${process.platform} ${release()} ${process.arch}, locale ${messages.locale}`,
      `Written at ${new Date().toISOString()}`,
    ],
    'Plug-ins': bundles.map(({ id, version, name, state, reason }) =>
      [`${id} ${version} (${name}): ${state}`, reason].filter(Boolean).join('. '),
    ),
    Problems: found.map(({ severity, code, file, line, message }) => `${file}:${line} ${severity} ${code}: ${message}`),
    Log: entries
      .slice(-MOST_ENTRIES)
      .map(({ at, severity, bundle, message, stack }) =>
        [`${new Date(at).toISOString()} ${severity} ${bundle}: ${message}`, stack].filter(Boolean).join('\n'),
      ),
  };
  const text = Object.entries(sections).map(([title, lines]) => `# ${title}\n${lines.join('\n') || 'None'}\n`);
  // The home folder holds the user's name.
  const home = homedir();
  return home.length > 1 ? text.join('\n').replaceAll(home, '~') : text.join('\n');
}

/** In a packaged app, `version` is the product's. */
function versionOfInstallation(platformBundle: string): string {
  const text = readFileSync(join(platformBundle, '..', '..', 'package.json'), 'utf8');
  const { penumbra, version } = JSON.parse(text) as { penumbra?: string; version: string };
  return penumbra ?? version;
}
