import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Csv } from '../../examples/example.files.csv/renderer/csv';
import { readCsv } from '../../platform/penumbra.widgets/common/csv';
import { orderEdits, TextBuffer } from '../../src/util/text-buffer';

// Outside Penumbra, nothing else leads from the package's name to its file.
vi.mock('penumbra.widgets.csv', () => import('../../platform/penumbra.widgets/common/csv'));

const cells = (text: string) => readCsv(text).records.map(({ values }) => values.join('¦'));

function change(text: string, how: (csv: Csv) => ReturnType<Csv['set']>) {
  const buffer = new TextBuffer(text);
  buffer.apply(orderEdits(how(new Csv(text)), text.length));
  return buffer.text;
}

test.each([
  ['', []],
  ['a,b\n1\n', ['a¦b', '1']],
  ['a;b\n1,5;2', ['a¦b', '1,5¦2']],
  ['1,5;2,5\n3,5;4,5', ['1,5¦2,5', '3,5¦4,5']],
  ['"a;;",b\n"x\n""y""",5" disk', ['a;;¦b', 'x\n"y"¦5" disk']],
  ['\ufeff"a"\tb\r\n1\t2\r\n', ['a¦b', '1¦2']],
  ['Sales\n\nName;Sum\nAda;12,50\nGrace;1300,25', ['Sales', '', 'Name¦Sum', 'Ada¦12,50', 'Grace¦1300,25']],
  ['Sales, 2024\nName;Sum\nAda;12,50\nGrace;1300,25', ['Sales, 2024', 'Name¦Sum', 'Ada¦12,50', 'Grace¦1300,25']],
  ['name,tags\nAda,a;b\nGrace,c;d', ['name¦tags', 'Ada¦a;b', 'Grace¦c;d']],
  ['a,b\r\n1,2\n3,"4"\r5,6\r\n', ['a¦b', '1¦2', '3¦4', '5¦6']],
  ['a,5" disk\n"x\ry",2\r\n\r\n3,4', ['a¦5" disk', 'x\ry¦2', '', '3¦4']],
  ['sep=;\r\na,b;c\r\n1,2;3\r\n', ['a,b¦c', '1,2¦3']],
  ['\ufeff"SEP=^"\n"a\r"^b\r\n', ['a\r¦b']],
  ['sep=;\n', []],
  ['note\nthis; that\nmore', ['note', 'this; that', 'more']],
])('%j is read as a table', (text, expected) => {
  expect(cells(text)).toEqual(expected);
});

test('a record’s range leaves out the byte-order mark and the line break', () => {
  const text = '\ufeffa,b\r\n"1\r\n",2\r\n';
  expect(readCsv(text).records.map(({ from, to }) => text.slice(from, to))).toEqual(['a,b', '"1\r\n",2']);
});

test('records and their ranges are the same whichever line break ends each of them', () => {
  const value = fc.string({ unit: fc.constantFrom(...'1,"\r\n'), maxLength: 4 });
  const record = fc.tuple(fc.tuple(value, value), fc.constantFrom('\n', '\r\n', '\r'));
  const write = (text: string) => (/[,\r\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  fc.assert(
    fc.property(fc.constantFrom('', '\ufeff', 'sep=,\r\n'), fc.array(record), (start, records) => {
      const lines = records.map(([values]) => values.map(write).join(','));
      const text = start + lines.map((line, index) => line + records[index][1]).join('');
      const read = readCsv(text, ',').records;
      expect(read.map(({ values }) => values)).toEqual(records.map(([values]) => values));
      expect(read.map(({ from, to }) => text.slice(from, to))).toEqual(lines);
    }),
    { seed: 14, numRuns: 300 },
  );
});

test('the line that declares the delimiter is counted, and outlives changes', () => {
  expect(readCsv('sep=;\r\na\n"open').faultyLine).toBe(3);
  expect(change('sep=^\na^b\n', (csv) => csv.set([[0, 0, 'x^2']]))).toBe('sep=^\n"x^2"^b\n');
  expect(change('sep=;\n', (csv) => csv.set([[0, 0, 'a']]))).toBe('sep=;\na');
});

test('a quote that is never closed is reported with its line', () => {
  expect(readCsv('a,b\n"x\ny",1\n"open,2\n3,4').faultyLine).toBe(4);
});

test('a change leaves the rest of the text as it is', () => {
  const text = '"a";b\n1\n"x";"y"\n';
  expect(change(text, (csv) => csv.set([[1, 1, '1,5']]))).toBe('"a";b\n1;1,5\n"x";"y"\n');
  expect(change(text, (csv) => csv.set([[2, 0, 'z']]))).toBe('"a";b\n1\n"z";"y"\n');
  expect(
    change(text, (csv) =>
      csv.set([
        [2, 1, 'z'],
        [3, 1, 'p'],
        [4, 0, 'q'],
      ]),
    ),
  ).toBe('"a";b\n1\n"x";"z"\n;p\nq;\n');
  expect(change(text, (csv) => csv.addLine(2))).toBe(`${text};\n`);
  expect(change(text, (csv) => csv.addColumn(0))).toBe('"a";;b\n1;\n"x";;"y"\n');
  expect(change(text, (csv) => [csv.deleteLine(2), csv.deleteLine(1)])).toBe('"a";b\n');
});

test.each([',', ';', '\t'])(
  'whatever is typed into a table with %j reads back as that, and no other cell changes',
  (sign) => {
    const value = fc.string({ unit: fc.constantFrom(...'1 ,;|\t"\n'), maxLength: 5 });
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(2), fc.nat(1), value)), (typed) => {
        const expected = [
          ['a', 'b'],
          ['1', '2'],
          ['3', '4'],
        ];
        let text = expected.map((values) => values.join(sign)).join('\n');
        for (const cell of typed) {
          text = change(text, (csv) => csv.set([cell]));
          expected[cell[0]][cell[1]] = cell[2];
        }
        expect(readCsv(text).records.map(({ values }) => values)).toEqual(expected);
      }),
      { seed: 14 },
    );
  },
);
