import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DocumentModel } from '../../src/renderer/model/documents/model';
import { editBetween, orderEdits, TextBuffer } from '../../src/util/text-buffer';

const SEEDED = { seed: 14, numRuns: 150 };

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
  const stored = { text, form: { encoding: 'utf-8', bom: false, newline: '\n' }, stamp: 'a', readOnly: false };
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
