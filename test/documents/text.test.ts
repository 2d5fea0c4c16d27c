import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../src/kernel/documents/form';
import { DocumentModel } from '../../src/renderer/model/documents/model';
import { editBetween, orderEdits, TextBuffer } from '../../src/util/text-buffer';

const SEEDED = { seed: 14, numRuns: 150 };
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const latin = (text: string) => Buffer.from(text, 'latin1');

function resave(bytes: Buffer, change: (text: string) => string) {
  const { text, form } = decode(bytes, 'text');
  return encode(change(text), form, bytes);
}

test.each([
  ['UTF-8', (text: string) => Buffer.from(text)],
  ['UTF-8 with a mark', (text: string) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE with a mark', (text: string) => utf16(`\ufeff${text}`)],
  ['UTF-16BE with a mark', (text: string) => utf16(`\ufeff${text}`).swap16()],
  ['UTF-16LE without one', utf16],
  ['Windows-1252', (text: string) => latin(text.replaceAll('€', '\x80'))],
])('a file in %s keeps its form, whatever its lines end in', (_name, spell) => {
  for (const end of ['\n', '\r\n', '\r']) {
    const bytes = spell(`café${end}two${end}`);
    expect(decode(bytes, 'text').text).toBe('café\ntwo\n');
    expect(resave(bytes, (text) => `${text}5 €\nmore`)).toEqual(spell(`café${end}two${end}5 €${end}more`));
  }
});

test('in a file of mixed line endings, each line keeps its own', () => {
  const bytes = latin('a\r\nb\nc\r\nd\ne\r\n');
  expect(resave(bytes, (text) => text.replace('b', 'B'))).toEqual(latin('a\r\nB\nc\r\nd\ne\r\n'));
  expect(resave(bytes, (text) => `new\n${text.replace('e', 'E')}`)).toEqual(latin('new\r\na\r\nb\nc\r\nd\nE\r\n'));
});

test('stray bytes in a UTF-8 file stay as they are', () => {
  for (const mark of ['', '\ufeff']) {
    const around = (last: string) =>
      Buffer.concat([Buffer.from(`${mark}äöü\n`), latin('caf\xe9\n'), Buffer.from(last)]);
    expect(resave(around('x'), (text) => `${text}ß`)).toEqual(around('xß'));
  }
});

test('any text file is saved as it was, and with a change reads back as it was typed', () => {
  const piece = fc.constantFrom('a', 'b', '\n', '\r', '\r\n', '\xe9', '\xc3\xa9', '\x80');
  const typed = fc.string({ unit: fc.constantFrom('a', 'x', '\n'), maxLength: 4 });
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), fc.nat(30), fc.nat(3), typed, (pieces, at, count, insert) => {
      const bytes = latin(pieces.join(''));
      expect(resave(bytes, (text) => text)).toEqual(bytes);
      const ascii = latin(pieces.filter((each) => each < '\x80').join(''));
      const change = (text: string) => text.slice(0, at) + insert + text.slice(at + count);
      expect(decode(resave(ascii, change), 'text').text).toBe(change(decode(ascii, 'text').text));
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test('a character that the encoding lacks is refused with its line', () => {
  expect(() => resave(latin('caf\xe9\n'), (text) => `${text}日本`)).toThrow(/line 2 has "日".*windows-1252/);
  expect(() => resave(Buffer.from('a'), (text) => `${text}\ud83d`)).toThrow('half of a surrogate pair');
});

test('an XML file is written in the encoding that it declares', () => {
  const head = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  expect(resave(latin(head), (text) => `${text}é`)).toEqual(latin(`${head}é`));
  expect(() => resave(latin(head), (text) => `${text}€`)).toThrow('cannot hold');
});

test('binary data is no text, and passes unchanged as bytes', () => {
  const all = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  for (const bytes of [all, latin('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'), Buffer.alloc(64), utf16('\x01\x02\x03\x04\x05')]) {
    expect(() => decode(bytes, 'text')).toThrow('binary');
    const { text, form } = decode(bytes, 'bytes');
    expect(encode(text, form)).toEqual(bytes);
  }
  expect(decode(latin('\x1b[31mred\x1b[0m\f\n'), 'text').text).toContain('red');
});

test('a buffer of many pieces changes as a string does, and its inverse edits bring it back', () => {
  const start = Array.from({ length: 25_000 }, (_, index) => index).join();
  const round = fc.array(fc.tuple(fc.nat(1000), fc.nat(1000), fc.constantFrom(0, 1, 70_000)), { maxLength: 4 });
  fc.assert(
    fc.property(fc.array(round, { maxLength: 5 }), (rounds) => {
      const buffer = new TextBuffer(start);
      let text = start;
      const inverses = rounds.map((drawn) => {
        const ends = drawn.flatMap(([a, b]) => [a, b]).map((share) => Math.round((share / 1000) * text.length));
        ends.sort((a, b) => a - b);
        const given = drawn.map(([, , size], i) => ({
          from: ends[2 * i],
          to: ends[2 * i + 1],
          insert: 'x'.repeat(size),
        }));
        const edits = orderEdits(given, text.length);
        for (const { from, to, insert } of edits.toReversed()) text = text.slice(0, from) + insert + text.slice(to);
        return buffer.apply(edits);
      });
      expect(buffer.text === text && buffer.equals(text)).toBe(true);
      for (const inverse of inverses.toReversed()) buffer.apply(inverse);
      expect(buffer.text === start).toBe(true);
    }),
    SEEDED,
  );
});

test('edits that do not fit are refused, and a surrogate pair is never split', () => {
  const range = (from: number, to: number) => ({ from, to, insert: 'x' });
  expect(() => orderEdits([range(2, 9)], 5)).toThrow('does not lie in a text of 5');
  expect(() => orderEdits([range(2, 4), range(0, 3)], 5)).toThrow('overlaps');
  expect(() => orderEdits([range(0.5, 1)], 5)).toThrow('whole numbers');
  expect(editBetween('a😀b', 'a😁b')).toEqual({ from: 1, to: 3, insert: '😁' });
});

function openModel(text: string) {
  const sent: unknown[] = [];
  const note = async (...args: unknown[]) => void sent.push(args);
  const stored = { ...decode(Buffer.from(text), 'text'), stamp: 'a', readOnly: false };
  const drafts = { keepDraft: note, amendDraft: note, dropDraft: note };
  return { sent, model: new DocumentModel({ path: '/a', identity: '/a' }, stored, drafts) };
}

test('a run of typing is one step to undo, a line break starts the next, and the saved text is clean', async () => {
  const { model } = openModel('');
  for (const key of 'ab\ncd') await Promise.resolve(model.edit(model.text + key));
  const seen = (['undo', 'undo', 'undo', 'redo'] as const).map((direction) => {
    model.travel(direction);
    return [model.text, model.dirty];
  });
  expect(seen).toEqual([
    ['ab\n', true],
    ['ab', true],
    ['', false],
    ['ab', true],
  ]);
});

test('after the first key, only the edits of a large text are sent on, even as it turns clean and dirty', () => {
  const { model, sent } = openModel('line\n'.repeat(200_000));
  model.edit([{ from: 7, to: 7, insert: 'x' }]);
  sent.length = 0;
  for (let key = 0; key < 20; key++) {
    model.edit([{ from: 7, to: 8, insert: '' }]);
    model.edit([{ from: 7, to: 7, insert: 'x' }]);
  }
  expect(sent).toHaveLength(40);
  expect(JSON.stringify(sent).length).toBeLessThan(4000);
});
