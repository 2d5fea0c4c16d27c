import { expect, test } from 'vitest';
import { fieldsOf, parseTyped } from '../../platform/penumbra.preferences/renderer/form';

const declare = (attributes, options = []) => ({
  contributor: 'com.acme',
  attributes: { id: 'x', label: 'X', ...attributes },
  getChildren: () => options.map((option) => ({ attributes: option })),
});

test('a field has a typed default, its range in words, and its bundle as the category of last resort', () => {
  expect(
    fieldsOf([
      declare({ id: 'n', type: 'number', default: '10', min: '0', max: '60', description: 'Seconds.' }),
      declare({ id: 'b', type: 'boolean', default: 'TRUE', category: 'Looks' }),
      declare({ id: 'c', type: 'choice', default: 'a' }, [{ value: 'a' }, { value: 'b', label: 'Bee' }]),
      declare({ id: 'n', type: 'string', default: 'a second declaration' }),
    ]),
  ).toMatchObject([
    { default: 10, description: 'Seconds. From 0 to 60.', category: 'com.acme' },
    { default: true, description: '', category: 'Looks' },
    { default: 'a', options: [{ label: 'a' }, { label: 'Bee' }] },
  ]);
});

test.each([
  [' 5 ', 5],
  ['2.5', 2.5],
  ['.5', 0.5],
  ['−3', -3],
  ['1e3', 1000],
  ['１２', 12],
])('"%s" is the number %d', (text, value) => {
  expect(parseTyped({ type: 'number', label: 'X' }, text)).toBe(value);
});

test.each(['', ' ', 'ten', '1,500', '0x10', 'Infinity', '5 s'])('"%s" is refused as a number', (text) => {
  expect(() => parseTyped({ type: 'number', label: 'Interval' }, text)).toThrow('Interval must be a number');
});

test('a string is kept as it was typed', () => {
  expect(parseTyped({ type: 'string', label: 'X' }, ' 007 ')).toBe(' 007 ');
});
