import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillIn, holds, parseCondition } from '../../src/protocol/conditions';

const CONTEXT = new Map<string, unknown>(
  Object.entries({
    view: 'a.b-c',
    'selection.count': 2,
    'document.name': 'My Notes.CSV',
    'a.on': true,
    'a.off': false,
  }),
);
const lookUp = (name: string) => CONTEXT.get(name);

test.each([
  ['view == a.b-c && selection.count == 2', true],
  ['view==a.b-c and selection.count>2', false],
  ['editor != x', true],
  ['editor', false],
  ['a.on or a.off and editor', true],
  ['(a.on || a.off) && editor', false],
  ['not a.off and !!a.on', true],
  ['a.unset == false', true],
  ['a.unset < 1', false],
  ["document.name == 'My Notes.CSV'", true],
  ['document.name =~ my*.csv', true],
  ['document.name =~ *.csv*v', false],
  ['document.name =~ notes*', false],
  ['view = a.b-c', false],
])('"%s" is %s', (text, expected) => expect(holds(text, lookUp)).toBe(expected));

test.each([
  ['view = a', 'it has "=" where an operator such as == or && belongs'],
  ['view ==', 'it ends without a value'],
  ['view === a', 'it has "=" where a value belongs'],
  ['(view', 'it ends without a closing bracket'],
  ["view == 'a", `it has "'" where a value belongs`],
  ['view and or editor', 'it has "or" where a name belongs'],
  ['selection.count > many', 'it has "many" where a number belongs'],
  ['('.repeat(100_000), 'it is longer than 2000 characters'],
])('the mistake in condition %# is named', (text, fault) => expect(parseCondition(text)).toEqual({ fault }));

test('any formula of and, or and not means what it does in JavaScript', () => {
  const { formula } = fc.letrec<{ formula: string }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom('a.on', 'a.off'),
      tie('formula').map((inner) => `!${inner}`),
      tie('formula').map((inner) => `(${inner})`),
      fc.tuple(tie('formula'), fc.constantFrom('&&', '||'), tie('formula')).map((parts) => parts.join(' ')),
    ),
  }));
  // oxlint-disable-next-line no-new-func -- JavaScript is the reference
  const reference = (text: string) => new Function('a', `return ${text}`)({ on: true, off: false });
  fc.assert(
    fc.property(formula, (text) => holds(text, lookUp) === reference(text)),
    { seed: 1 },
  );
});

test("a label's values stay text", () => {
  expect(fillIn('${a} of ${ b }${c}', (name) => ({ a: '${b}$&', b: 0 })[name])).toBe('${b}$& of 0');
});
