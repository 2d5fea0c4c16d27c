import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { didYouMean } from '../util/suggest';
import { isIgnoredName } from '../kernel/bundles';
import { listOf, quote } from '../kernel/descriptors/problems';
import { INSTALLATION } from '../kernel/installation';
import { type Command, CommandError, UsageError } from './command';
import { DROP_FOLDER, folderOf, makeWhole, provideDropFolder } from './folders';

/** The folders in templates/, with what each bundle does once it runs. */
const TEMPLATES: ReadonlyMap<string, string> = new Map([
  ['listener', 'It prints each event of the sample bundle example.time.core.'],
  ['view', 'It opens a view beside the Console.'],
  ['action', 'It adds a command to the Tools menu.'],
  ['job', 'It runs a job with progress, every minute.'],
  ['extension-point', 'It declares a point, and calls whatever is contributed to it.'],
]);
const NAMES = [...TEMPLATES.keys()];

export const command: Command = {
  usage: `ID --template ${NAMES.join('|')} [--into DIR]`,
  summary: 'Write a small bundle to start from',
  options: {
    template: { type: 'string', short: 't', value: 'NAME', help: `The kind of bundle: ${NAMES.join(', ')}` },
    into: { type: 'string', value: 'DIR', help: "Where the bundle's folder goes, in place of the working directory" },
  },
  examples: ['penumbra new com.acme.hello --template view --into plugins', 'penumbra new com.acme.sync --template job'],

  async run({ options, positionals }): Promise<number> {
    const { template: asked, into = '.' } = options as { template?: string; into?: string };
    const id = readId(positionals);
    const template = readTemplate(asked);
    const isDropFolder = folderOf('--into', into) === resolve(DROP_FOLDER);
    if (isDropFolder) provideDropFolder();
    const bundle = join(into, id);
    if (existsSync(bundle)) throw new CommandError(`${bundle} exists already, and was left as it is.`);
    mkdirSync(into, { recursive: true });
    makeWhole(bundle, (draft) => fillIn(join(INSTALLATION, 'templates', template), draft, id));

    const next = isDropFolder
      ? '"penumbra run" runs it, and "penumbra types" sets up your editor.'
      : 'It runs in any plug-ins folder, and "penumbra types" on that folder sets up your editor.';
    console.log(`Wrote ${bundle}. ${TEMPLATES.get(template)}\n${next}`);
    return 0;
  },
};

function readId([id, extra]: readonly string[]): string {
  if (id === undefined) throw new UsageError('Give the new bundle an id, such as com.acme.hello.');
  if (extra !== undefined) throw new UsageError(`Give one id, without spaces: ${quote(extra)} is one too many.`);
  if (!/^\w[\w-]*(\.[\w-]+)*$/.test(id)) {
    const hint = /[/\\]/.test(id) ? ' For the folder to write to, use --into.' : '';
    throw new UsageError(`${quote(id)} is no bundle id. Join words of A-Z, a-z, 0-9, _ and - with dots.${hint}`);
  }
  if (/^penumbra(\.|$)/i.test(id)) throw new UsageError('Ids that begin with "penumbra" belong to the platform.');
  if (isIgnoredName(id) || id === 'node_modules') {
    throw new UsageError(`A folder named ${id} would not be taken for a bundle. Choose another id.`);
  }
  return id;
}

function readTemplate(name: string | undefined): string {
  if (name !== undefined && TEMPLATES.has(name)) return name;
  const choice = `Use --template with ${listOf(NAMES, 'or')}.`;
  if (name === undefined) throw new UsageError(choice);
  throw new UsageError(`There is no template ${quote(name)}. ${didYouMean(name, NAMES) ?? choice}`);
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
