import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { stripEscapes, styledRuns } from '../../platform/penumbra.console/renderer/ansi';
import { excerptOf, SHOWN_CHARACTERS } from '../../platform/penumbra.console/renderer/excerpt';
import { compilePattern, findMatches } from '../../platform/penumbra.console/renderer/pattern';
import { textBetween } from '../../platform/penumbra.console/renderer/selection';
import { followConsoles } from '../../platform/penumbra.console/renderer/tail';

const lineOf = (sequence, text) => ({ sequence, text, at: 0, console: 'c', stream: 'out', bundle: 'b' }) as const;

const terminalText = fc
  .array(
    fc.constantFrom(
      'a',
      'b',
      ' ',
      'm',
      '[',
      ';',
      '1',
      '\x1b',
      '\x1b[',
      '\x1b]',
      '\x07',
      '\x1b[31m',
      '\x1b[0m',
      '\x1b[2K',
      '\r',
      '😀',
    ),
  )
  .map((parts) => parts.join(''));

describe('ANSI', () => {
  test('colours and decorations last until they are reset', () => {
    expect(styledRuns('a\x1b[1;31mb\x1b[22;48;2;1;2;3mc\x1b[0md')).toMatchObject([
      { text: 'a', foreground: undefined },
      { text: 'b', foreground: '187, 0, 0', decorations: ['bold'] },
      { text: 'c', foreground: '187, 0, 0', background: '1, 2, 3', decorations: [] },
      { text: 'd', foreground: undefined, background: undefined },
    ]);
  });

  test('a cursor move is left out and does not end a colour', () => {
    expect(styledRuns('\x1b[38;5;196ma\x1b[2Kb')).toMatchObject([{ text: 'ab', foreground: '255, 0, 0' }]);
  });

  test('a link keeps its text, and markup is left as it is', () => {
    expect(stripEscapes('\x1b]8;;file:///x\x07<b>&amp;\x1b]8;;\x1b\\')).toBe('<b>&amp;');
  });

  test('the runs of any text spell that text without its escapes', () => {
    const spellsTheText = (text) =>
      void expect(
        styledRuns(text)
          .map((run) => run.text)
          .join(''),
      ).toBe(stripEscapes(text));
    fc.assert(fc.property(terminalText, spellsTheText), { seed: 1, numRuns: 2000 });
  });
});

describe('the filter', () => {
  test('text is taken literally, in any letter case', () => {
    expect(findMatches(compilePattern('a.(É', false), 'xA.(é a_(é a.(É')).toEqual([1, 5, 11, 15]);
    expect(findMatches(compilePattern('a.c', false), 'abc')).toBeUndefined();
  });

  test('an expression that matches no characters keeps the line and marks nothing', () => {
    expect(findMatches(compilePattern('^(?!debug)', true), 'info')).toEqual([]);
    expect(findMatches(compilePattern('^(?!debug)', true), 'debug')).toBeUndefined();
  });

  test('a faulty expression is refused with the reason', () => {
    expect(() => compilePattern('(', true)).toThrow(/Unterminated group/);
  });

  test('a line of megabytes gives only its first 200 matches', () => {
    expect(findMatches(compilePattern('x', false), 'x'.repeat(5_000_000))).toHaveLength(400);
  });
});

describe('what is drawn of a line', () => {
  test('a match is marked across a change of colour', () => {
    expect(excerptOf('ab\x1b[32mcd', [1, 3]).pieces).toMatchObject([
      { text: 'a', marked: false },
      { text: 'b', marked: true },
      { text: 'c', marked: true },
      { text: 'd', marked: false, foreground: '0, 187, 0' },
    ]);
  });

  test('a long line is cut, and says how much is left', () => {
    const { pieces, before, after } = excerptOf('x'.repeat(SHOWN_CHARACTERS + 7));
    expect([pieces[0].text.length, before, after]).toEqual([SHOWN_CHARACTERS, 0, 7]);
  });

  test('a match far into a long line is brought into sight', () => {
    const text = `${'x'.repeat(1_000_000)}needle!`;
    const { pieces, before, after } = excerptOf(text, findMatches(compilePattern('needle', false), text));
    expect(pieces.map((piece) => piece.text)).toEqual(['x'.repeat(40), 'needle', '!']);
    expect([before, after]).toEqual([999_960, 0]);
  });

  test('marking never changes the text', () => {
    const keepsTheText = (text, query) => {
      const plain = stripEscapes(text);
      const { pieces } = excerptOf(text, findMatches(compilePattern(query, true), plain));
      expect(pieces.map((piece) => piece.text).join('')).toBe(plain);
    };
    fc.assert(fc.property(terminalText, fc.constantFrom('a', 'a*', '.b?', '\\W+'), keepsTheText), { seed: 2 });
  });
});

test('a selection is copied from the lines themselves, without escapes, even after its start was dropped', () => {
  const lines = [lineOf(3, '\x1b[31mthree'), lineOf(5, 'five'), lineOf(8, 'eight')];
  const copy = (a, i, b, j) =>
    textBetween(lines, [
      { sequence: a, offset: i },
      { sequence: b, offset: j },
    ]);
  expect(copy(3, 2, 8, 3)).toBe('ree\nfive\neig');
  expect(copy(5, 1, 5, 3)).toBe('iv');
  expect(copy(1, 2, 5, Infinity)).toBe('three\nfive');
});

describe('following the consoles', () => {
  afterEach(() => vi.useRealTimers());

  /** Keeps five lines and hands out two at a time. */
  function follow(initial = []) {
    vi.useFakeTimers();
    const store = { lines: [], next: 1, epoch: 0, reads: 0, shown: [], listener: undefined };
    const write = (...texts) => {
      store.lines = [...store.lines, ...texts.map((text) => lineOf(store.next++, text))].slice(-5);
      store.listener?.();
    };
    const clear = (keep) => {
      store.lines = store.lines.filter(({ text }) => text === keep);
      store.epoch++;
      store.listener();
    };
    const source = {
      read: async (after) => {
        store.reads++;
        const rest = store.lines.filter(({ sequence }) => sequence > after);
        const first = store.lines[0]?.sequence ?? store.next;
        return {
          lines: rest.slice(0, 2),
          more: rest.length > 2,
          first,
          epoch: store.epoch,
          names: [],
          dropped: { lines: 0, characters: 0 },
        };
      },
      onChange: (listener) => {
        store.listener = listener;
        return { dispose: () => void (store.listener = undefined) };
      },
    };
    write(...initial);
    const stop = followConsoles(
      source,
      ({ lines }) => (store.shown = lines.map(({ text }) => text)),
      expect.unreachable,
    );
    const settled = async () => (await vi.runAllTimersAsync(), store.shown.join(''));
    return { store, write, clear, stop, settled };
  }

  test('it catches up page by page, and then asks for nothing', async () => {
    const { store, settled } = follow([...'abcde']);
    expect(await settled()).toBe('abcde');
    expect([store.reads, vi.getTimerCount()]).toEqual([3, 0]);
  });

  test('a line written during a read is not missed, and dropped lines go', async () => {
    const { write, settled } = follow(['a']);
    write('b');
    expect(await settled()).toBe('ab');
    write(...'cdefg');
    expect(await settled()).toBe('cdefg');
  });

  test('after one console is cleared, the lines of the others are still there', async () => {
    const { clear, settled } = follow([...'aba']);
    await settled();
    clear('a');
    expect(await settled()).toBe('aa');
  });

  test('once stopped it shows nothing more', async () => {
    const { store, write, stop, settled } = follow([...'abc']);
    stop();
    write('d');
    expect([await settled(), store.reads]).toEqual(['', 1]);
  });
});
