import { expect, test } from 'vitest';
import { fieldsOf, formatNumber, parseNumber } from '../../platform/penumbra.preferences/renderer/form';

const declare = (attributes, options = []) => ({
  contributor: 'com.acme',
  attributes: { id: 'x', label: 'X', ...attributes },
  getChildren: () => options.map((option) => ({ attributes: option })),
});

test('a field has a typed default, its range, and its bundle as the category of last resort', () => {
  expect(
    fieldsOf(
      [
        declare({ id: 'n', type: 'number', default: '10', min: '0', max: '60', description: 'Seconds.' }),
        declare({ id: 'b', type: 'boolean', default: 'TRUE', category: 'Looks' }),
        declare({ id: 'c', type: 'choice', default: 'a' }, [{ value: 'a' }, { value: 'b', label: 'Bee' }]),
        declare({ id: 'n', type: 'string', default: 'a second declaration' }),
        declare({ id: 'h', type: 'string', default: '', hidden: 'true' }),
      ],
      (bundle) => bundle,
    ),
  ).toMatchObject([
    { default: 10, description: 'Seconds.', min: 0, max: 60, category: 'com.acme' },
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
  expect(parseNumber(text, 'en')).toBe(value);
});

test.each(['', ' ', 'ten', '1,500', '0x10', 'Infinity', '5 s'])('"%s" is refused as a number', (text) => {
  expect(parseNumber(text, 'en')).toBeUndefined();
});

test('in German a number has a comma, and a point that may group digits is refused', () => {
  expect(['2,5', '2.5', '1.500'].map((text) => parseNumber(text, 'de'))).toEqual([2.5, 2.5, undefined]);
  expect(formatNumber(1234.125, 'de')).toBe('1234,125');
});
