/** Keys in one spelling, which Electron's menus read too: `Ctrl+Alt+Shift+Meta+K`. */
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
  const parts = text.split('+').map((part) => part.trim());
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

/** Whether a text field has a use for the key: it has no modifier but Shift, and is no function key. */
export function isTyping(key: string): boolean {
  const name = key.replace('Shift+', '');
  return !name.includes('+') && !FUNCTION_KEY.test(name);
}

/**
 * What a press may mean: the character it types, then the key's place, for Shift and for non-Latin layouts. It means
 * nothing while it goes to an input method, or types a character with AltGr.
 */
export function keysOf(press: KeyPress): string[] {
  // A dead key may have that code too, and with Ctrl or Command it is still meant as a shortcut.
  const isTaken =
    press.keyCode === TAKEN_BY_INPUT_METHOD && (press.key === 'Process' || !(press.ctrlKey || press.metaKey));
  if (press.isComposing || isTaken || press.getModifierState?.('AltGraph')) return [];
  const held = [press.ctrlKey, press.altKey, press.shiftKey, press.metaKey];
  const modifiers = MODIFIERS.filter((_, index) => held[index]);
  const typed = canonical(press.key);
  const placed = canonical(PUNCTUATION.get(press.code) ?? press.code.replace(/^(Key|Digit)/, ''));
  const names = typed && /^[A-Z]/.test(typed) ? [typed] : [typed, placed];
  return names.flatMap((name) => (name ? [...modifiers, name].join('+') : []));
}

/** How the system would print a key, in the user's language. */
export function displayKey(key: string, isMac: boolean): string {
  const nameOf = (part: string): string =>
    [...MODIFIERS, ...NAMED].includes(part) ? messages.get(`key.${part}`) : part;
  const parts = key.split('+');
  return isMac ? parts.map((part) => MAC_SYMBOLS[part] ?? nameOf(part)).join('') : parts.map(nameOf).join('+');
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
