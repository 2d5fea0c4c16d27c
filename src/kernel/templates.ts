/** Writes a new bundle from a folder in templates/. */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { TemplateInfo } from '../api';
import { didYouMean } from '../util/suggest';
import { isIgnoredName } from './bundles';
import { listOf, quote } from './descriptors/problems';
import { makeWhole } from './disk/make-whole';
import { INSTALLATION } from './installation';

export const TEMPLATES: readonly TemplateInfo[] = [
  { id: 'empty', description: 'It has a manifest, and does nothing yet.' },
  { id: 'listener', description: 'It prints each event of the sample bundle example.time.core.' },
  { id: 'view', description: 'It opens a view beside the Console.' },
  { id: 'action', description: 'It adds a command to the Tools menu.' },
  { id: 'editor', description: 'It edits .memo files. Try it with File > New Document.' },
  { id: 'job', description: 'It runs a job with progress, every minute.' },
  { id: 'extension-point', description: 'It declares a point, and calls whatever is contributed to it.' },
];

export const TEMPLATE_IDS: readonly string[] = TEMPLATES.map(({ id }) => id);

/** Why a new bundle cannot have this id; nothing if it can. */
export function faultOfId(id: string): string | undefined {
  if (!/^\w[\w-]*(\.[\w-]+)*$/.test(id))
    return `${quote(id)} is no bundle id. Join words of A-Z, a-z, 0-9, _ and - with dots.`;
  if (/^penumbra(\.|$)/i.test(id)) return 'Ids that begin with "penumbra" belong to the platform.';
  if (isIgnoredName(id) || id === 'node_modules')
    return `A folder named ${id} would not be taken for a bundle. Choose another id.`;
  return undefined;
}

export function faultOfTemplate(name: string): string | undefined {
  if (TEMPLATE_IDS.includes(name)) return undefined;
  const advice = didYouMean(name, TEMPLATE_IDS) ?? `Use ${listOf(TEMPLATE_IDS, 'or')}.`;
  return `There is no template ${quote(name)}. ${advice}`;
}

/** Writes the bundle `folder/id` whole or not at all, and gives its path. */
export function writeFromTemplate(folder: string, id: string, template: string): string {
  const fault = faultOfId(id) ?? faultOfTemplate(template);
  if (fault) throw new Error(fault);
  const bundle = join(folder, id);
  if (existsSync(bundle)) throw new Error(`${bundle} exists already, and was left as it is.`);
  mkdirSync(folder, { recursive: true });
  makeWhole(bundle, (draft) => fillIn(join(INSTALLATION, 'templates', template), draft, id));
  return bundle;
}

/** An id has no character that XML, a manifest or a string in code would have to escape. */
function fillIn(template: string, bundle: string, id: string): void {
  const words = id.split('.').at(-1)!.replace(/[-_]+/g, ' ').trim() || id;
  const values: Record<string, string> = {
    ID: id,
    NAME: words[0]!.toUpperCase() + words.slice(1),
    SLUG: id.replaceAll('.', '-'),
  };
  for (const entry of readdirSync(template, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const original = join(entry.parentPath, entry.name);
    const file = join(bundle, relative(template, original));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(
      file,
      readFileSync(original, 'utf8').replace(/__(ID|NAME|SLUG)__/g, (_, key: string) => values[key]!),
    );
  }
}
