/**
 * Decides which command or view gets which key. The window follows the outcome, and the kernel reports the refusals.
 */
import { compareText } from '../util/text';
import { reservedKeys } from './commands';
import { testsIn } from './conditions';
import { firstStroke, isTyping, overlap, parseKey } from './keys';

/** A `<command>`, a `<key>` or a `<view>`. */
export interface Declaration {
  readonly name: string;
  readonly contributor: string;
  readonly isPlatform?: boolean;
  readonly attributes: Readonly<Record<string, string | undefined>>;
}

export interface Claim<Source = Declaration> {
  readonly command: string;
  readonly label: string;
  readonly key: string;
  readonly when?: string;
  /** Absent for the workbench's own. */
  readonly source?: Source;
  /** Nobody else can have a reserved key, under any condition. A yielding claim loses without complaint. */
  readonly standing?: 'reserved' | 'yielding';
}

export interface Refusal<Source> {
  readonly source: Source;
  readonly code: 'invalid-key' | 'key-conflict';
  readonly message: string;
  readonly remedy: string;
}

/** The workbench's claims, then those of the platform's views, of bundles' commands, of their views, and the rest. */
export function claimsOf<Source extends Declaration>(declarations: readonly Source[], isMac: boolean): Claim<Source>[] {
  const labels = new Map(declarations.map((each) => [idOf(each), each.attributes.label ?? each.attributes.name]));
  const claims = declarations
    .filter(({ attributes }) => attributes.key)
    .toSorted((a, b) => rankOf(a) - rankOf(b) || compareText(a.contributor, b.contributor))
    .map((source): Claim<Source> => {
      const { key = '', when, command = idOf(source) } = source.attributes;
      const standing = isOfPlatform(source) && source.name !== 'view' ? 'yielding' : undefined;
      return { command, label: labels.get(command) ?? command, key, when, source, standing };
    });
  return [...reservedKeys(isMac).map((claim) => ({ ...claim, standing: 'reserved' as const })), ...claims];
}

/**
 * Gives each key, under each condition, to the first claim that asks for it. A granted claim has the key in its
 * canonical spelling.
 */
export function assignKeys<Source extends Declaration>(
  claims: readonly Claim<Source>[],
  isMac: boolean,
): { granted: Claim<Source>[]; refusals: Refusal<Source>[] } {
  const granted: Claim<Source>[] = [];
  const byFirstStroke = new Map<string, Claim<Source>[]>();
  const refusals: Refusal<Source>[] = [];
  for (const claim of claims) {
    const refuse = (code: Refusal<Source>['code'], message: string, remedy: string): void =>
      void (claim.source && refusals.push({ source: claim.source, code, message, remedy }));
    const parsed = readKey(claim, isMac);
    if ('fault' in parsed) {
      refuse(
        'invalid-key',
        `The key "${claim.key}" of "${claim.label}" cannot be used: ${parsed.fault}.`,
        parsed.remedy,
      );
      continue;
    }
    const { key } = parsed;
    const alike = byFirstStroke.get(firstStroke(key)) ?? [];
    const holder = alike.find(
      (other) =>
        overlap(other.key, key) && (other.standing === 'reserved' || conditionOf(other) === conditionOf(claim)),
    );
    if (!holder) {
      granted.push({ ...claim, key });
      byFirstStroke.set(firstStroke(key), [...alike, { ...claim, key }]);
    } else if (claim.standing !== 'yielding' && (holder.command !== claim.command || holder.key !== key)) {
      const taken = holder.key === key ? 'it' : holder.key;
      const remedy =
        holder.standing === 'reserved'
          ? `Choose another key, or contribute a <handler> for ${holder.command}.`
          : 'Give one of the two another key, or a "when" of its own.';
      refuse(
        'key-conflict',
        `${describe(claim)} cannot have the key ${key}: ${taken} runs ${describe(holder)}.`,
        remedy,
      );
    }
  }
  return { granted, refusals };
}

/** Whether a condition ties a key to views or editors, as a plain key must be. */
export function isLocal(when: string | undefined): boolean {
  return testsIn(when).some(({ name }) => name === 'view' || name === 'editor');
}

function readKey(claim: Claim<unknown>, isMac: boolean): { key: string } | { fault: string; remedy: string } {
  const parsed = parseKey(claim.key, isMac);
  if ('fault' in parsed)
    return {
      ...parsed,
      remedy: 'Write modifiers and one key, such as Mod+Alt+K or F7, or two strokes, such as Mod+K Mod+J.',
    };
  if (!isTyping(parsed.key) || isLocal(claim.when)) return parsed;
  return {
    fault: 'without Mod, Ctrl, Alt or Meta it would get in the way of typing',
    remedy: 'Add a modifier, or keep the key to one view with when="view == ID".',
  };
}

function conditionOf({ when = '' }: Claim<unknown>): string {
  return when.replace(/\s/g, '');
}

function idOf({ name, attributes: { id = '' } }: Declaration): string {
  return name === 'view' ? `view:${id}` : id;
}

/** Whether its bundle lies in the platform's folder. */
export function isOfPlatform({ isPlatform }: Declaration): boolean {
  return isPlatform === true;
}

function rankOf(declaration: Declaration): number {
  if (declaration.name === 'view') return isOfPlatform(declaration) ? 0 : 2;
  return isOfPlatform(declaration) ? 3 : 1;
}

function describe({ label, source }: Claim): string {
  return `"${label}" of ${source?.contributor ?? 'the workbench'}`;
}
