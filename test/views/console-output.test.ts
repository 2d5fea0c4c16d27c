import { Console } from 'node:console';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConsoleStore } from '../../src/kernel/stores/consoles';
import { createConsole } from '../../src/renderer/host/console';

function inWindow(print) {
  const lines: string[] = [];
  print(createConsole((stream, text) => lines.push(`${stream} ${text}\n`)));
  return lines;
}

function inNode(print) {
  const lines: string[] = [];
  const stream = (name) => ({ write: (text) => lines.push(`${name} ${text}`) }) as any;
  print(new Console({ stdout: stream('out'), stderr: stream('err'), ignoreErrors: false, colorMode: false }));
  return lines;
}

describe("the window's console", () => {
  const loop: any = { name: 'loop' };
  loop.self = loop;
  class Point {
    x = 1n;
  }

  test.each<(console: globalThis.Console) => unknown>([
    (c) => c.log(),
    (c) => c.log('100%', 'sure', '%s'),
    (c) => c.info(loop, new Point(), Point, Symbol('s'), -0, [undefined, null], { m: new Map([[1, new Set('a')]]) }),
    (c) => c.warn('%s has %d%% of %j%c', 'a', '42', { b: 1 }, 'color: red', 'more'),
    (c) => c.dir({ a: { b: { c: { d: 1 } } } }, { depth: 0 }),
    (c) => [c.assert(true, 'no'), c.assert(false), c.assert(false, 'is %d', 1)],
    (c) => [c.count(), c.count('a'), c.count(), c.countReset(), c.count()],
    (c) => [c.group('a'), c.group(), c.error('b\nc'), c.groupEnd(), c.table([1]), c.groupEnd(), c.groupEnd(), c.log(1)],
    (c) => c.table([{ a: 1, b: '漢字' }, 5, { c: [1, 2, 3, 4], a: { x: 1, y: 2, z: 3 } }]),
    (c) => c.table({ first: { a: 1, b: 2 }, second: 3 }, ['b', 'z']),
    (c) => [c.table(new Map([['k', { v: 1 }]])), c.table(new Set('ab')), c.table([]), c.table('text')],
  ])('prints what Node prints for %s', (print) => expect(inWindow(print)).toEqual(inNode(print)));

  test('draws any table of data as Node does', () => {
    const cell = fc.jsonValue({ maxDepth: 1, stringUnit: 'grapheme-ascii' });
    const row = fc.oneof(fc.integer(), fc.dictionary(fc.constantFrom('a', 'b', '1'), cell, { noNullPrototype: true }));
    const sameAsNode = (rows) => void expect(inWindow((c) => c.table(rows))).toEqual(inNode((c) => c.table(rows)));
    fc.assert(fc.property(fc.array(row), sameAsNode), { seed: 1 });
  });

  test('times, and traces from the caller', () => {
    const lines = inWindow(function caller(c) {
      c.time('t');
      c.timeLog('t', { a: 1 });
      c.timeEnd('t');
      c.timeEnd('t');
      c.trace('at %d', 1);
    });
    expect(lines.join('')).toMatch(
      /^out t: [\d.]+m?s { a: 1 }\nout t: [\d.]+m?s\nerr Warning: No timer.*\nerr Trace: at 1\n +at caller /,
    );
  });
});

test.each([
  ['got 10%\rgot 50%\rgot 100%', ['got 100%']],
  ['abcdef\rxy', ['xycdef']],
  ['kept\r', ['kept']],
  ['a\r\r\nb\rc\n', ['a', 'c', '']],
  ['Loading...\r\x1b[KDone', ['Done']],
  ['Loading...\x1b[2K\x1b[1GDone', ['Done']],
  ['abc\x1b[2D\x1b[1K', ['  c']],
  ['|\b/\b-', ['-']],
  ['😀😀\rx', ['x😀']],
  ['\x1b[31mred\x1b[0m\rb', ['b\x1b[31med\x1b[0m']],
  ['\x1b[32m1\r2', ['\x1b[32m2\x1b[0m']],
  ['\x1b[999999999Gx', [`${' '.repeat(200)}x`]],
])('a console keeps of %j what a terminal shows', (text, shown) => {
  const store = new ConsoleStore(() => {});
  store.write({ console: 'c', stream: 'out', bundle: 'b', text });
  expect(store.read(0).lines.map((line) => line.text)).toEqual(shown);
});
