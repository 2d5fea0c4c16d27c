import { afterEach, expect, test, vi } from 'vitest';
import { paint, withProgress } from '../../src/cli/terminal';

function stream(isTTY: boolean, hasColors = true) {
  const written: string[] = [];
  const fake = { isTTY, columns: 80, hasColors: () => hasColors, write: (text: string) => written.push(text), written };
  return fake as typeof fake & typeof process.stderr;
}

async function progressOn(stderr: ReturnType<typeof stream>) {
  vi.useFakeTimers();
  vi.spyOn(process, 'stderr', 'get').mockReturnValue(stderr);
  await withProgress('Working', () => vi.advanceTimersByTime(2000));
  return stderr.written;
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test('colour goes only to a terminal that wants it', () => {
  expect(paint('red', 'x', stream(true))).toBe('\x1b[31mx\x1b[39m');
  expect(paint('red', 'x', stream(true, false))).toBe('x');
  expect(paint('red', 'x', stream(false))).toBe('x');
});

test('long work is one line in a log', async () => {
  expect(await progressOn(stream(false))).toEqual(['Working...\n']);
});

test('long work counts seconds on a terminal, and stops counting when it is done', async () => {
  expect(await progressOn(stream(true))).toContain('\rWorking... 1 s');
  expect(vi.getTimerCount()).toBe(0);
});
