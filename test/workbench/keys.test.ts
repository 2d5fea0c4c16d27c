import { expect, test } from 'vitest';
import { assignKeys, claimsOf } from '../../src/protocol/bindings';
import { displayKey, keysOf, parseKey } from '../../src/protocol/keys';
import { match } from '../../src/renderer/model/commands/match';

test.each([
  ['Mod+Shift+T', 'Ctrl+Shift+T', 'Shift+Meta+T'],
  [' shift + CONTROL + t ', 'Ctrl+Shift+T', 'Ctrl+Shift+T'],
  ['Cmd+Option+ArrowLeft', 'Alt+Meta+Left', 'Alt+Meta+Left'],
  ['mod+,', 'Ctrl+,', 'Meta+,'],
  ['Alt+esc', 'Alt+Escape', 'Alt+Escape'],
  ['mod + k  Mod+J', 'Ctrl+K Ctrl+J', 'Meta+K Meta+J'],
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
  ['Ctrl+K Ctrl+J Ctrl+L', 'more than two strokes'],
  ['Ctrl+K Hyper+J', '"Hyper" is not a modifier'],
  ['Ctrl+', 'it does not end in a key'],
])('the key "%s" is refused: %s', (text, fault) => {
  expect(parseKey(text, false)).toEqual({ fault: expect.stringContaining(fault) });
});

test.each([
  ['a letter that has another place on a French keyboard', 'a', 'KeyQ', ['Ctrl+A']],
  ['a Cyrillic letter', 'з', 'KeyP', ['Ctrl+P']],
  ['a digit that types a sign', '&', 'Digit1', ['Ctrl+1']],
  ['a sign that has another place on a German keyboard', '-', 'Slash', ['Ctrl+-', 'Ctrl+/']],
  ['the plus of the number pad', '+', 'NumpadAdd', ['Ctrl+=']],
  ['the minus of the number pad', '-', 'NumpadSubtract', ['Ctrl+-']],
  ['a digit of the number pad', '0', 'Numpad0', ['Ctrl+0']],
  ['the German plus', '+', 'BracketRight', ['Ctrl+=', 'Ctrl+]']],
  ['the French minus', '-', 'Digit6', ['Ctrl+-', 'Ctrl+6']],
  ['the space bar', ' ', 'Space', ['Ctrl+Space']],
  ['a modifier alone', 'Control', 'ControlLeft', []],
])('a press of %s is understood', (_what, key, code, meanings) => {
  expect(keysOf({ key, code, ctrlKey: true, altKey: false, shiftKey: false, metaKey: false })).toEqual(meanings);
});

test.each([
  ['the German slash', '/', 'Digit7', ['Ctrl+Shift+/', 'Ctrl+Shift+7', 'Ctrl+/']],
  ['a French digit', '6', 'Digit6', ['Ctrl+Shift+6', 'Ctrl+6']],
  ['the American plus', '+', 'Equal', ['Ctrl+Shift+=', 'Ctrl+=']],
  ['the American question mark', '?', 'Slash', ['Ctrl+Shift+/']],
  ['the slash of the number pad', '/', 'NumpadDivide', ['Ctrl+Shift+/']],
  ['a capital', 'P', 'KeyP', ['Ctrl+Shift+P']],
])('with Shift, a press of %s drops the Shift only if its sign needs it', (_what, key, code, meanings) => {
  expect(keysOf({ key, code, ctrlKey: true, altKey: false, shiftKey: true, metaKey: false })).toEqual(meanings);
});

test.each([
  ['Mod+K Mod+J', 'Mod+K Mod+L', []],
  ['Mod+K Mod+W', 'Mod+K S', []],
  ['Mod+K Mod+J', 'Mod+K', ['"second" of b cannot have the key Ctrl+K: Ctrl+K Ctrl+J runs "first" of b.']],
  ['Mod+K', 'Mod+K Mod+J', ['"second" of b cannot have the key Ctrl+K Ctrl+J: Ctrl+K runs "first" of b.']],
  ['F7', 'Mod+W X', [expect.stringContaining('Ctrl+W runs "Close View" of the workbench')]],
  ['F7', 'K Mod+J', [expect.stringContaining('in the way of typing')]],
])('beside the key %s, %s is refused only if a first stroke is in the way', (first, second, expected) => {
  const declared = Object.entries({ first, second }).map(([id, key]) => {
    return { name: 'command', contributor: 'b', attributes: { id, label: id, key } };
  });
  expect(assignKeys(claimsOf(declared, false), false).refusals.map(({ message }) => message)).toEqual(expected);
});

test('macOS prints modifiers as symbols', () => {
  expect(displayKey('Shift+Meta+P', true)).toBe('⇧⌘P');
  expect(displayKey('Meta+K Meta+J', true)).toBe('⌘K ⌘J');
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
