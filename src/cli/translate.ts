import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathIn } from '../kernel/analysis/languages';
import { formatProperty, localeSuffixes, parseProperties } from '../kernel/descriptors/properties';
import { decodeText } from '../kernel/descriptors/text';
import { writeAtomically } from '../kernel/disk/atomic';
import { PLATFORM_FOLDER } from '../kernel/installation';
import { toLocale } from '../kernel/locale';
import type { ResolvedBundle } from '../kernel/model';
import { LANGUAGES_POINT } from '../protocol/product';
import { count } from '../util/text';
import { type Command, UsageError } from './command';
import { folderOf } from './folders';
import { survey } from './survey';
import { TARGET_OPTION, targetIn } from './target';
import { originalsIn, textFilesOf } from './translation/files';

const FOLDER = 'translations';

export const command: Command = {
  usage: 'LOCALE [DIR...] [--into DIR] [--target APP]',
  summary: 'Write a language plug-in, with the texts of the platform and of the bundles to translate',
  options: {
    into: { type: 'string', value: 'DIR', help: "Where the plug-in's folder goes, in place of the working directory" },
    ...TARGET_OPTION,
  },
  examples: ['penumbra translate fr plugins --into plugins', 'penumbra translate pt-BR --target /opt/ledger'],

  async run({ options, positionals: [tag, ...paths] }): Promise<number> {
    const locale = toLocale(tag);
    if (!locale) throw new UsageError(`Begin with a language tag, such as fr or pt-BR${tag ? `, not "${tag}"` : ''}.`);
    const { into = '.' } = options as { into?: string };
    const id = `language.${locale.replaceAll('-', '_')}`;
    folderOf('--into', into);
    const target = targetIn(options);
    const { analysis } = survey(paths.length > 0 ? paths : [target?.platform ?? PLATFORM_FOLDER], {
      descriptorsOnly: true,
      target,
    });

    const root = join(into, id);
    const suffix = localeSuffixes(locale)[0]!;
    const added = analysis.resolved
      .filter(({ bundle }) => bundle.id !== id)
      .map((one) => addTexts(join(root, pathIn({ folder: FOLDER, suffix }, one.bundle.id)), one, locale))
      .reduce((sum, texts) => sum + texts, 0);
    // The manifest comes last, so that a running application never sees half a plug-in.
    for (const [path, text] of descriptorsFor(id, locale))
      if (!existsSync(join(root, path))) write(join(root, path), text);
    console.log(`Added ${count(added, 'text')} to ${join(root, FOLDER)}. Translate what follows each "=".`);
    return 0;
  },
};

/** Appends the texts that the file lacks, so that running the command again loses no work. Gives their number. */
function addTexts(file: string, resolved: ResolvedBundle, locale: string): number {
  const bytes = existsSync(file) ? readFileSync(file) : new Uint8Array();
  const present = parseProperties(bytes, []);
  const files = textFilesOf(resolved);
  const known = localeSuffixes(locale).flatMap((suffix) => files.filter((one) => one.suffix === suffix.toLowerCase()));
  const entries = [...originalsIn(files)]
    .filter(([key]) => !present.has(key))
    .map(([key, original]) => {
      const best = known.find(({ texts }) => texts.has(key))!.texts.get(key)!;
      return `# ${original.replace(/[\r\n]+/g, ' ')}\n${formatProperty(key, best)}\n`;
    });
  const before = bytes.length > 0 ? [`${decodeText(bytes).replace(/[\r\n]+$/, '')}\n`] : [];
  if (entries.length > 0) write(file, [...before, ...entries].join('\n'));
  return entries.length;
}

function descriptorsFor(id: string, locale: string): [path: string, text: string][] {
  const ownName = new Intl.DisplayNames(locale, { type: 'language' }).of(locale) ?? locale;
  const name = ownName.charAt(0).toLocaleUpperCase(locale) + ownName.slice(1);
  const xml = `<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="${LANGUAGES_POINT}">
    <language locale="${locale}" name="${name.replaceAll('&', '&amp;')}" folder="${FOLDER}"/>
  </extension>
</plugin>
`;
  const manifest = `Manifest-Version: 1.0
Bundle-ManifestVersion: 2
Bundle-SymbolicName: ${id};singleton:=true
Bundle-Name: ${name}
Bundle-Version: 1.0.0
`;
  return [
    ['plugin.xml', xml],
    ['META-INF/MANIFEST.MF', manifest],
  ];
}

function write(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeAtomically(file, text);
}
