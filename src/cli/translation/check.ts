/** What is wrong with the texts of bundles, in any of their languages. */
import type { Problem } from '../../api';
import { packsIn, pathIn } from '../../kernel/analysis/languages';
import { type Code, fault, listOf, problemIn, quote } from '../../kernel/descriptors/problems';
import type { Properties } from '../../kernel/descriptors/properties';
import { Guesser } from '../../kernel/guesser';
import type { Analysis, InstalledBundle, ResolvedBundle } from '../../kernel/model';
import { groupBy } from '../../util/group';
import { count } from '../../util/text';
import { originalsIn, readTextFile, type TextFile, textFilesOf } from './files';
import { placeholdersOf } from './placeholders';
import { type Use, usesInCode, usesInXml } from './uses';

const SYNTAX_REMEDY = "Correct it. A brace that is meant as text is written '{'.";

/** Checks only the files that belong to the bundles in `asked`. */
export function checkTexts({ resolved }: Analysis, asked: readonly InstalledBundle[]): Problem[] {
  const isAsked = new Set(asked);
  const packs = asked.flatMap(packsIn);
  const found = resolved.flatMap((one) => {
    const authors = [one.bundle, ...one.fragments].filter((author) => isAsked.has(author));
    const fromPacks = packs.flatMap(
      (pack) => readTextFile(pack.bundle, pathIn(pack, one.bundle.id), pack.suffix.toLowerCase()) ?? [],
    );
    return authors.length + fromPacks.length > 0 ? checkBundle(one, authors, fromPacks) : [];
  });
  return [...found, ...asked.flatMap(({ descriptors }) => descriptors.sideFiles.problems)];
}

function checkBundle(resolved: ResolvedBundle, authors: InstalledBundle[], fromPacks: TextFile[]): Problem[] {
  const all = textFilesOf(resolved);
  const originals = originalsIn(all);
  const guesser = new Guesser(() => originals.keys());
  const own = all.filter(({ owner }) => authors.includes(owner));
  const missing = (code: Code, id: string, uses: Use[]): Problem[] =>
    uses
      .filter(({ key }) => !originals.has(key))
      .map((use) => {
        const remedy = guesser.guess(use.key) ?? 'Add it to the .properties file that has no language in its name.';
        return problemIn(id, use.file, fault(code, use, `There is no text with the key ${quote(use.key)}.`, remedy));
      });
  const inCode = authors.map(usesInCode);
  // Be lenient with a bundle whose code asks for no texts. It may come from Eclipse, with texts in Java's syntax and
  // translations that nobody maintains.
  const isStrict = resolved.bundle.descriptors.isPlatform || inCode.flat().length > 0;
  const used = new Set(inCode.flat().map(({ key }) => key));
  const translations = [...own.filter(({ suffix }) => suffix), ...fromPacks];
  const strict = isStrict ? translations : fromPacks;
  return [
    ...authors.flatMap((author, index) => [
      ...missing('missing-message', author.id, inCode[index]!),
      ...missing('missing-key', author.id, usesInXml(author)),
    ]),
    ...own.filter(({ suffix }) => !suffix).flatMap((file) => checkOriginals(file, used)),
    ...translations.flatMap((file) => compareWithOriginals(file, originals)),
    ...strict.flatMap((file) => findStrayKeys(file, originals, guesser)),
    ...findUntranslated(strict, [...all, ...fromPacks], originals),
  ];
}

function checkOriginals(file: TextFile, used: ReadonlySet<string>): Problem[] {
  return [...file.texts].flatMap(([key, text]) => {
    const reason = used.has(key) && placeholdersOf(text);
    if (typeof reason !== 'string') return [];
    return problemAt(file, key, 'malformed-message', `The text ${quote(key)} is malformed: ${reason}.`, SYNTAX_REMEDY);
  });
}

function compareWithOriginals(file: TextFile, originals: Properties): Problem[] {
  return [...file.texts].flatMap(([key, text]) => {
    const wanted = originals.has(key) && placeholdersOf(originals.get(key)!);
    if (typeof wanted !== 'object') return [];
    const given = placeholdersOf(text);
    const subject = `The translation of ${quote(key)}`;
    if (typeof given === 'string')
      return problemAt(file, key, 'malformed-message', `${subject} is malformed: ${given}.`, SYNTAX_REMEDY);
    const [has, needs] = [given, wanted].map((names) => listOf([...names.keys()].sort().map((name) => `{${name}}`)));
    if (has === needs) return [];
    const message = `${subject} has ${has || 'no placeholder'}, but the original has ${needs || 'none'}.`;
    return problemAt(file, key, 'placeholder-mismatch', message, 'Use the same placeholders, and keep their names.');
  });
}

function findStrayKeys(file: TextFile, originals: Properties, guesser: Guesser): Problem[] {
  return [...file.texts.keys()]
    .filter((key) => !originals.has(key))
    .map((key) =>
      problemAt(file, key, 'missing-key', `The key ${quote(key)} has no original.`, guesser.guess(key) ?? 'Remove it.'),
    );
}

/**
 * Gives one problem for each incomplete language. A regional file and an English file hold only what differs, so they
 * may lack texts.
 */
function findUntranslated(checked: readonly TextFile[], all: readonly TextFile[], originals: Properties): Problem[] {
  const languages = groupBy(
    checked.filter(({ suffix }) => !/^_en(_|$)/.test(suffix)),
    ({ suffix }) => suffix,
  );
  return [...languages].flatMap(([suffix, [first]]) => {
    if (all.some((other) => other.suffix && suffix.startsWith(`${other.suffix}_`))) return [];
    const files = all.filter((file) => file.suffix === suffix);
    const lacking = [...originals.keys()].filter((key) => !files.some(({ texts }) => texts.has(key)));
    if (lacking.length === 0) return [];
    const message = `The language "${suffix.slice(1)}" lacks ${count(lacking.length, 'text')}: ${listOf(lacking, 'and', 5)}.`;
    return problemAt(first!, '', 'missing-translation', message, 'Translate them. Until then the originals are shown.');
  });
}

function problemAt(
  { owner, path, lines }: TextFile,
  key: string,
  code: Code,
  message: string,
  remedy: string,
): Problem {
  const position = { line: lines.get(key) ?? 1, column: 1 };
  return problemIn(owner.id, owner.files.describe(path), fault(code, position, message, remedy));
}
