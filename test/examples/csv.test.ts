import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Table } from '../../examples/example.files.csv/renderer/table';
import { orderEdits, TextBuffer } from '../../src/util/text-buffer';

const cells = (table: Table) => table.rows.map((_, row) => table.values(row));

function change(text: string, how: (table: Table) => ReturnType<Table['set']>) {
  const buffer = new TextBuffer(text);
  buffer.apply(orderEdits(how(new Table(text)), text.length));
  return buffer.text;
}

test.each([
  ['', [['']]],
  [
    'a,b\n1\n',
    [
      ['a', 'b'],
      ['1', ''],
    ],
  ],
  [
    'a;b\n1,5;2',
    [
      ['a', 'b'],
      ['1,5', '2'],
    ],
  ],
  [
    '"a;;",b\n"x\n""y""",5" disk',
    [
      ['a;;', 'b'],
      ['x\n"y"', '5" disk'],
    ],
  ],
  [
    'a\tb\n"open\t2',
    [
      ['a', 'b'],
      ['"open', '2'],
    ],
  ],
])('%j is read as a table', (text, expected) => {
  expect(cells(new Table(text))).toEqual(expected);
});

test('a change leaves the rest of the text as it is', () => {
  const text = '"a";b\n1\n"x";"y"\n';
  expect(change(text, (table) => table.set({ row: 1, column: 1 }, '1,5'))).toBe('"a";b\n1;1,5\n"x";"y"\n');
  expect(change(text, (table) => table.set({ row: 2, column: 0 }, 'z'))).toBe('"a";b\n1\n"z";"y"\n');
  expect(change(text, (table) => table.addRow(2))).toBe(`${text};\n`);
  expect(change(text, (table) => table.addColumn(0))).toBe('"a";;b\n1;\n"x";;"y"\n');
  expect(change(text, (table) => table.deleteRow(0))).toBe('1\n"x";"y"\n');
  expect(change(text, (table) => table.deleteRow(2))).toBe('"a";b\n1\n');
});

test('whatever is typed into a cell reads back as that, and no other cell changes', () => {
  const typing = fc.tuple(fc.nat(2), fc.nat(1), fc.string({ unit: fc.constantFrom(...'a ,;\t"\n'), maxLength: 5 }));
  fc.assert(
    fc.property(fc.array(typing), (typed) => {
      let text = 'a,b\n1,2\n3';
      const expected = cells(new Table(text));
      for (const [row, column, value] of typed) {
        text = change(text, (table) => table.set({ row, column }, value));
        expected[row][column] = value;
      }
      expect(cells(new Table(text))).toEqual(expected);
    }),
    { seed: 14 },
  );
});
