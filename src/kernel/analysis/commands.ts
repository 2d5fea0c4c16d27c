/** Checks of commands, keys and menus that a schema cannot express. */
import type { Problem } from '../../api';
import { WORKBENCH } from '../../protocol';
import { assignKeys, claimsOf, type Declaration } from '../../protocol/bindings';
import { COMMANDS_POINT, MENUS_POINT, WORKBENCH_COMMANDS } from '../../protocol/commands';
import { parseCondition, placeholdersIn, type Test, testsIn } from '../../protocol/conditions';
import type { ElementData, ExtensionData } from '../../protocol/contribution';
import { didYouMean } from '../../util/suggest';
import { type Explanation, quote } from '../descriptors/problems';
import { Guesser } from '../guesser';
import type { InstalledBundle } from '../model';
import { unknownId, xmlProblem } from './report';

/** An extension without its withheld elements. */
export interface Accepted {
  readonly author: InstalledBundle;
  readonly host: InstalledBundle;
  readonly data: ExtensionData;
}

interface Entry extends Declaration, ElementData {
  readonly author: InstalledBundle;
  readonly attributes: ElementData['attributes'];
}

interface Listing {
  readonly ids: ReadonlySet<string>;
  readonly guesser: Guesser;
}

/** The ids that are declared, by the name of the declaring element. */
type Known = ReadonlyMap<string, Listing>;

const PARTS = ['view', 'editor', 'perspective'];
const DOCUMENT = ['uri', 'name', 'path', 'extension', 'dirty'].map((name) => `document.${name}`);
const NAMES = [...PARTS, 'platform', 'document', ...DOCUMENT, 'selection', 'selection.kind', 'selection.count'];

/** `bundles` has the installed ones, by id. */
export function checkCommands(accepted: readonly Accepted[], bundles: ReadonlyMap<string, unknown>): Problem[] {
  const entriesAt = (point: string): Entry[] =>
    accepted
      .filter(({ data }) => data.point === point)
      .flatMap(({ author, host, data }) =>
        data.elements
          .flatMap(withDescendants)
          .map((element) => ({ ...element, author, contributor: host.id, isPlatform: host.descriptors.isPlatform })),
      );
  const idsOf = (name: string): string[] =>
    entriesAt(`${WORKBENCH}.${name}s`).flatMap((entry) => (entry.name === name && entry.attributes.id) || []);
  const known = new Map([...PARTS, 'preference'].map((name) => [name, listing(idsOf(name))]));
  const showing = ['view', 'perspective'].flatMap((name) => idsOf(name).map((id) => `${name}:${id}`));
  known.set('command', listing([...WORKBENCH_COMMANDS, ...idsOf('command'), ...showing]));
  known.set('platform', listing(['linux', 'mac', 'windows']));

  const commands = entriesAt(COMMANDS_POINT);
  const isMac = process.platform === 'darwin';
  const { refusals } = assignKeys(claimsOf([...commands, ...entriesAt(`${WORKBENCH}.views`)], isMac), isMac);
  return [
    ...refusals.map((refusal) => xmlProblem(refusal.source.author, refusal.source, 'key', refusal)),
    ...[...commands, ...entriesAt(MENUS_POINT)].flatMap((entry) =>
      Object.entries(entry.attributes)
        .flatMap(([name, value]) =>
          checkAttribute(entry, name, value, known, bundles).map((one) => [name, one] as const),
        )
        .map((objection) => xmlProblem(entry.author, entry, ...objection)),
    ),
  ];
}

function listing(ids: readonly string[]): Listing {
  return { ids: new Set(ids), guesser: new Guesser(() => ids) };
}

function withDescendants(element: ElementData): ElementData[] {
  return [element, ...element.children.flatMap(withDescendants)];
}

function checkAttribute(
  entry: Entry,
  attribute: string,
  value: string,
  known: Known,
  bundles: ReadonlyMap<string, unknown>,
): Explanation[] {
  if (value === '') return [];
  if (attribute === 'command') return checkId('command', value, known);
  if (attribute === 'label' && entry.name !== 'command') {
    return placeholdersIn(value).flatMap((name) => checkTest({ kind: 'test', name }, known, bundles));
  }
  if (attribute !== 'when' && attribute !== 'checked') return [];
  const parsed = parseCondition(value);
  if ('condition' in parsed) return testsIn(value).flatMap((test) => checkTest(test, known, bundles));
  const message = `The condition ${quote(value)} cannot be read: ${parsed.fault}.`;
  const remedy = 'Write one such as "view == ID and selection.count > 0". Until then it never holds.';
  return [{ code: 'invalid-condition', message, remedy }];
}

function checkTest({ name, comparison }: Test, known: Known, bundles: ReadonlyMap<string, unknown>): Explanation[] {
  if (NAMES.includes(name)) {
    const isExact = comparison?.operator === '==' || comparison?.operator === '!=';
    return isExact && known.has(name) ? checkId(name, comparison.value, known) : [];
  }
  if (name.startsWith('preference.')) return checkId('preference', name.slice('preference.'.length), known);
  const owners = Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index));
  if (owners.some((owner) => owner === 'selection' || bundles.has(owner))) return [];
  const remedy = didYouMean(name, NAMES) ?? 'A key that a bundle sets begins with the id of that bundle.';
  return [{ code: 'unknown-context-key', message: `The context has nothing named ${quote(name)}.`, remedy }];
}

function checkId(kind: string, id: string, known: Known): Explanation[] {
  const { ids, guesser } = known.get(kind)!;
  if (ids.has(id)) return [];
  const choice = kind === 'platform' ? `Write one of ${[...ids].join(', ')}.` : undefined;
  return [unknownId(kind, id, guesser.guess(id) ?? choice)];
}
