import { afterEach, expect, test, vi } from 'vitest';
import { paint, withProgress, withProgressIfSlow } from '../../src/cli/terminal';

function stream(isTTY: boolean, hasColors = true) {
  const written: string[] = [];
  const fake = { isTTY, columns: 80, hasColors: () => hasColors, write: (text: string) => written.push(text), written };
  return fake as typeof fake & typeof process.stderr;
}

async function progressOn(
  stderr: ReturnType<typeof stream>,
  announce: typeof withProgressIfSlow = withProgress,
  ms = 2000,
) {
  vi.useFakeTimers();
  vi.spyOn(process, 'stderr', 'get').mockReturnValue(stderr);
  await announce('Working', async () => vi.advanceTimersByTime(ms));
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

test('work that is usually quick shows only on a terminal, only when it is slow, and is wiped afterwards', async () => {
  expect(await progressOn(stream(false), withProgressIfSlow)).toEqual([]);
  expect(await progressOn(stream(true), withProgressIfSlow, 900)).toEqual([]);
  expect(await progressOn(stream(true), withProgressIfSlow, 1500)).toEqual(['\rWorking... 1 s', '\r\x1b[K']);
});
