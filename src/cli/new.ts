import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { listLocations, readBundle } from '../kernel/bundles';
import { makeWhole } from '../kernel/disk/make-whole';
import { listOf, quote } from '../kernel/descriptors/problems';
import { faultOfId, faultOfTemplate, TEMPLATE_IDS, TEMPLATES, writeFromTemplate } from '../kernel/templates';
import { type Command, CommandError, UsageError } from './command';
import { copySample, DROP_FOLDER, folderOf, SAMPLES } from './folders';
import { notice } from './terminal';

export const command: Command = {
  usage: `ID --template ${TEMPLATE_IDS.join('|')} [--into DIR]`,
  summary: 'Write a small bundle to start from',
  options: {
    template: { type: 'string', short: 't', value: 'NAME', help: `The kind of bundle: ${TEMPLATE_IDS.join(', ')}` },
    into: { type: 'string', value: 'DIR', help: "Where the bundle's folder goes, in place of the working directory" },
  },
  examples: ['penumbra new com.acme.hello --template view --into plugins', 'penumbra new com.acme.sync --template job'],

  async run({ options, positionals }): Promise<number> {
    const { template: asked, into = '.' } = options as { template?: string; into?: string };
    const id = readId(positionals);
    const template = readTemplate(asked);
    const isDropFolder = folderOf('--into', into) === resolve(DROP_FOLDER);
    const bundle = join(into, id);
    if (existsSync(bundle)) throw new CommandError(`${bundle} exists already, and was left as it is.`);
    writeFromTemplate(into, id, template);
    if (isDropFolder) provideSamplesFor(bundle);

    const next = isDropFolder
      ? '"penumbra run" runs it, and "penumbra types" sets up your editor.'
      : 'It runs in any plug-ins folder, and "penumbra types" on that folder sets up your editor.';
    console.log(`Wrote ${bundle}. ${TEMPLATES.find((one) => one.id === template)!.description}\n${next}`);
    return 0;
  },
};

/**
 * Copies the sample bundles that the bundle at `location` requires into the same plug-ins folder, unless they are
 * there. The other samples are left out, since they would only end up in the author's product.
 */
function provideSamplesFor(location: string): void {
  const folder = dirname(location);
  const required = readBundle(location).bundle?.descriptors.manifest.requirements.map(({ name }) => name) ?? [];
  for (const id of required.filter((name) => existsSync(join(SAMPLES, name)))) {
    const copy = join(folder, id);
    if (existsSync(copy) || listLocations(folder).some((other) => readBundle(other).bundle?.id === id)) continue;
    makeWhole(copy, (draft) => copySample(join(SAMPLES, id), draft));
    notice(`Added the sample bundle ${copy}, which this template requires.`);
  }
}

function readId([id, extra]: readonly string[]): string {
  if (id === undefined) throw new UsageError('Give the new bundle an id, such as com.acme.hello.');
  if (extra !== undefined) throw new UsageError(`Give one id, without spaces: ${quote(extra)} is one too many.`);
  const fault = faultOfId(id);
  if (fault) throw new UsageError(/[/\\]/.test(id) ? `${fault} For the folder to write to, use --into.` : fault);
  return id;
}

function readTemplate(name: string | undefined): string {
  if (name === undefined) throw new UsageError(`Use --template with ${listOf(TEMPLATE_IDS, 'or')}.`);
  const fault = faultOfTemplate(name);
  if (fault) throw new UsageError(fault);
  return name;
}
