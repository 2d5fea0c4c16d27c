/** Keys in one spelling, which Electron's menus read too: `Ctrl+Alt+Shift+Meta+K`. A space separates two strokes. */
import type { KeyPress } from '../api';
import { messages } from './messages';

export type ParsedKey = { readonly key: string } | { readonly fault: string };

const MODIFIERS = ['Ctrl', 'Alt', 'Shift', 'Meta'];
const NAMED = 'Left Right Up Down Home End PageUp PageDown Enter Escape Tab Space Backspace Delete Insert'.split(' ');
const ALIASES = new Map(
  Object.entries({ control: 'ctrl', option: 'alt', cmd: 'meta', command: 'meta', esc: 'escape', return: 'enter' }),
);
const PUNCTUATION = new Map(
  Object.entries({
    Backquote: '`',
    Minus: '-',
    Equal: '=',
    BracketLeft: '[',
    BracketRight: ']',
    Backslash: '\\',
    Semicolon: ';',
    Quote: "'",
    Comma: ',',
    Period: '.',
    Slash: '/',
  }),
);
const MAC_SYMBOLS: Readonly<Record<string, string>> = { Ctrl: '⌃', Alt: '⌥', Shift: '⇧', Meta: '⌘' };
const FUNCTION_KEY = /^F([1-9]|1\d|2[0-4])$/;
/** The key code of a press that an input method has taken, even one that begins or ends a composition. */
const TAKEN_BY_INPUT_METHOD = 229;

/** Reads a key as a descriptor has it, in any letter case and order of modifiers. */
export function parseKey(text: string, isMac: boolean): ParsedKey {
  const strokes = text
    .trim()
    .replace(/\s*\+\s*/g, '+')
    .split(/\s+/);
  if (strokes.length > 2) return { fault: 'it has more than two strokes' };
  const keys: string[] = [];
  for (const stroke of strokes) {
    const parsed = parseStroke(stroke, isMac);
    if ('fault' in parsed) return parsed;
    keys.push(parsed.key);
  }
  return { key: keys.join(' ') };
}

export function firstStroke(key: string): string {
  return key.split(' ')[0] ?? key;
}

/** Whether two keys cannot both work: they are the same, or one is the first stroke of the other. */
export function overlap(a: string, b: string): boolean {
  return a === b || firstStroke(a) === b || a === firstStroke(b);
}

function parseStroke(text: string, isMac: boolean): ParsedKey {
  const parts = text.split('+');
  const last = parts.pop() ?? '';
  const name = canonical(last);
  if (!name) return { fault: last ? `"${last}" is not the name of a key` : 'it does not end in a key' };
  const held = new Set<string>();
  for (const part of parts) {
    const modifier = part.toLowerCase() === 'mod' ? (isMac ? 'Meta' : 'Ctrl') : lookUp(MODIFIERS, part);
    if (!modifier) return { fault: `"${part}" is not a modifier` };
    held.add(modifier);
  }
  return { key: [...MODIFIERS.filter((modifier) => held.has(modifier)), name].join('+') };
}

/** Whether a text field has a use for the key's first stroke: it has no modifier but Shift, and is no function key. */
export function isTyping(key: string): boolean {
  const name = firstStroke(key).replace('Shift+', '');
  return !name.includes('+') && !FUNCTION_KEY.test(name);
}

/**
 * The keys that a press may stand for, best first: the character that it types; the key's position, which serves for
 * Shift and for non-Latin layouts; and the character without the Shift that was needed to type it. A plus counts as
 * `=`, because both are on one key of an American keyboard. A press stands for no key while it goes to an input method,
 * or types a character with AltGr.
 */
export function keysOf(press: KeyPress): string[] {
  // A dead key may have that code too, and with Ctrl or Command it is still meant as a shortcut.
  const isTaken =
    press.keyCode === TAKEN_BY_INPUT_METHOD && (press.key === 'Process' || !(press.ctrlKey || press.metaKey));
  if (press.isComposing || isTaken || press.getModifierState?.('AltGraph')) return [];
  const held = [press.ctrlKey, press.altKey, press.shiftKey, press.metaKey];
  const modifiers = MODIFIERS.filter((_, index) => held[index]);
  const typed = canonical(press.key === '+' ? '=' : press.key);
  const placed = canonical(PUNCTUATION.get(press.code) ?? press.code.replace(/^(Key|Digit)/, ''));
  const spell = (held: readonly string[], name: string | undefined): string[] =>
    name ? [[...held, name].join('+')] : [];
  if (typed && /^[A-Z]/.test(typed)) return spell(modifiers, typed);
  // With Command, macOS reports the character that the key has without Shift.
  const tookShift = typed !== placed || press.key === '+' || (/^\d$/.test(press.key) && !press.metaKey);
  const unshifted = tookShift && placed ? modifiers.filter((modifier) => modifier !== 'Shift') : modifiers;
  return [...new Set([...spell(modifiers, typed), ...spell(modifiers, placed), ...spell(unshifted, typed)])];
}

/** How the system would print a key, in the user's language. */
export function displayKey(key: string, isMac: boolean): string {
  const nameOf = (part: string): string =>
    [...MODIFIERS, ...NAMED].includes(part) ? messages.get(`key.${part}`) : part;
  const print = (parts: readonly string[]): string =>
    isMac ? parts.map((part) => MAC_SYMBOLS[part] ?? nameOf(part)).join('') : parts.map(nameOf).join('+');
  return key
    .split(' ')
    .map((stroke) => print(stroke.split('+')))
    .join(' ');
}

function canonical(name: string): string | undefined {
  const upper = name.toUpperCase();
  if (/^[A-Z0-9]$/.test(upper) || FUNCTION_KEY.test(upper) || [...PUNCTUATION.values()].includes(name)) return upper;
  return lookUp(NAMED, name.replace(/^arrow/i, ''));
}

function lookUp(names: readonly string[], text: string): string | undefined {
  const wanted = ALIASES.get(text.toLowerCase()) ?? text.toLowerCase();
  return names.find((name) => name.toLowerCase() === wanted);
}
