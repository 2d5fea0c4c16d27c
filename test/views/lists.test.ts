import { expect, test } from 'vitest';
import { readStack } from '../../platform/penumbra.log/renderer/stack';
import { toXml } from '../../platform/penumbra.plugins/renderer/xml';
import { toRows } from '../../platform/penumbra.problems/renderer/rows';
import { baseName, filterByWords, splitAtColumn } from '../../platform/penumbra.widgets/renderer/text';

test('a filter wants every word, in any order and case, and takes each literally', () => {
  const filter = (query) => filterByWords(['Red fox', 'red (hen)', 'Grey fox'], query, (text) => [text, undefined]);
  expect(filter(' FOX  red')).toEqual(['Red fox']);
  expect(filter('(')).toEqual(['red (hen)']);
  expect(filter(' ')).toHaveLength(3);
  expect(filter('undefined')).toEqual([]);
});

test('a file’s name is found in a path of any system', () => {
  expect(['a/b.xml', 'C:\\a\\b.xml', 'b.xml'].map(baseName)).toEqual(['b.xml', 'b.xml', 'b.xml']);
});

test('problems are listed gravest first, then by position, and equal ones stay apart', () => {
  const at = (severity, file, line) => ({ severity, file, line, column: 1, code: 'c', message: 'm', bundle: 'b' });
  const rows = toRows([at('warning', 'a', 1), at('error', 'b', 10), at('error', 'b', 9), at('error', 'b', 9)]);
  expect(rows.map(({ line }) => line)).toEqual([9, 9, 10, 1]);
  expect(new Set(rows.map(({ key }) => key)).size).toBe(4);
});

test('the word at a problem’s column is singled out, wherever the column lies', () => {
  expect(splitAtColumn('\t<vïew id="x"/> ', 2)).toEqual(['', '<vïew', ' id="x"/>']);
  expect(splitAtColumn('  a = "b c";', 7)).toEqual(['a = ', '"b c"', ';']);
  expect(splitAtColumn('  indented', 1)).toEqual(['', 'indented', '']);
  expect(splitAtColumn('short', 99)).toEqual(['short', '', '']);
  expect(splitAtColumn(`${'; '.repeat(9000)}bad${' ;'.repeat(9000)}`, 18_001).map(({ length }) => length)).toEqual([
    121, 3, 121,
  ]);
});

test('an element is written out with its text and children', () => {
  const element = (name, attributes, value?, children = []) => ({
    name,
    attributes,
    value,
    getChildren: () => children,
  });
  expect(toXml(element('a', { q: '"<&' }, undefined, [element('b', {}, 'text'), element('c', {})]))).toBe(
    '<a q="&quot;&lt;&amp;">\n  <b>text</b>\n  <c/>\n</a>',
  );
});

test('a stack’s frames are shortened, and those of plug-ins stand out', () => {
  const stack = [
    'Error: /p (1)/x is gone',
    '    at Job.run (/p (1)/com.acme/main/Job.ts:3:11)',
    '    at /p (1) old/out/main.js:9:1',
    '    at C:\\p\\com.acme\\main\\a.ts:1:2',
  ];
  expect(readStack(stack.join('\n'), ['/p (1)', 'C:\\p']).map(({ kind, text }) => `${kind}: ${text}`)).toEqual([
    'message: Error: /p (1)/x is gone',
    'plug-in: at Job.run (com.acme/main/Job.ts:3:11)',
    'other: at main.js:9:1',
    'plug-in: at com.acme\\main\\a.ts:1:2',
  ]);
});
