import { expect, test } from 'vitest';
import { displayKey, keysOf, parseKey } from '../../src/protocol/keys';
import { match } from '../../src/renderer/model/commands/match';

test.each([
  ['Mod+Shift+T', 'Ctrl+Shift+T', 'Shift+Meta+T'],
  [' shift + CONTROL + t ', 'Ctrl+Shift+T', 'Ctrl+Shift+T'],
  ['Cmd+Option+ArrowLeft', 'Alt+Meta+Left', 'Alt+Meta+Left'],
  ['mod+,', 'Ctrl+,', 'Meta+,'],
  ['Alt+esc', 'Alt+Escape', 'Alt+Escape'],
  ['shift+f7', 'Shift+F7', 'Shift+F7'],
])('the key "%s" is %s, and %s on macOS', (text, elsewhere, onMac) => {
  expect(parseKey(text, false)).toEqual({ key: elsewhere });
  expect(parseKey(text, true)).toEqual({ key: onMac });
});

test.each([
  ['Hyper+K', '"Hyper" is not a modifier'],
  ['Ctrl+Banana', '"Banana" is not the name of a key'],
  ['Ctrl+constructor', '"constructor" is not the name of a key'],
  ['F25', '"F25" is not the name of a key'],
  ['Ctrl+', 'it does not end in a key'],
])('the key "%s" is refused: %s', (text, fault) => {
  expect(parseKey(text, false)).toEqual({ fault: expect.stringContaining(fault) });
});

test.each([
  ['a letter that has another place on a French keyboard', 'a', 'KeyQ', ['Ctrl+A']],
  ['a Cyrillic letter', 'з', 'KeyP', ['Ctrl+P']],
  ['a digit that types a sign', '&', 'Digit1', ['Ctrl+1']],
  ['a sign that has another place on a German keyboard', '-', 'Slash', ['Ctrl+-', 'Ctrl+/']],
  ['the space bar', ' ', 'Space', ['Ctrl+Space']],
  ['a modifier alone', 'Control', 'ControlLeft', []],
])('a press of %s is understood', (_what, key, code, meanings) => {
  expect(keysOf({ key, code, ctrlKey: true, altKey: false, shiftKey: false, metaKey: false })).toEqual(meanings);
});

test('macOS prints modifiers as symbols', () => {
  expect(displayKey('Shift+Meta+P', true)).toBe('⇧⌘P');
  expect(displayKey('Ctrl+Shift+P', false)).toBe('Ctrl+Shift+P');
});

test.each([
  ['left move', 'Move View Left', [0, 1, 2, 3, 10, 11, 12, 13]],
  ['mvl', 'Move View Left', [0, 5, 10]],
  ['UBER', 'Über', [0, 1, 2, 3]],
  ['(.*', 'Find (.*)', [5, 6, 7]],
  ['move up', 'Move View Left', undefined],
])('the palette matches "%s" against "%s"', (query, text, positions) => {
  const found = match(query, text);
  expect(found && [...found.positions].toSorted((a, b) => a - b)).toEqual(positions);
});

test('the palette ranks a whole label, then the start of a word, then its middle', () => {
  const ranked = ['Catalogue', 'Error Log', 'Log'].toSorted((a, b) => match('log', a)!.rank - match('log', b)!.rank);
  expect(ranked).toEqual(['Log', 'Error Log', 'Catalogue']);
});

test.each([
  ['during a composition', { isComposing: true }],
  ['that an input method takes as its first or last', { keyCode: 229 }],
  ['with AltGr', { getModifierState: () => true }],
])('a press %s means nothing', (_when, state) => {
  const press = { key: 'Enter', code: 'Enter', ctrlKey: false, altKey: false, shiftKey: false, metaKey: false };
  expect([keysOf(press), keysOf({ ...press, ...state })]).toEqual([['Enter'], []]);
});
