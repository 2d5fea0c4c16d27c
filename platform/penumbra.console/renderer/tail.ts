import type { ConsoleLine, ConsolePage, Consoles } from 'penumbra-rcp';

export interface Transcript extends Pick<ConsolePage, 'dropped' | 'names'> {
  readonly lines: readonly ConsoleLine[];
}

/** How long the reader rests while lines keep coming, so that a flood leaves time for the user's clicks. */
const REST_MS = 80;

/**
 * Keeps a copy of what the consoles hold, and hands over each new state of it. It asks for one page at a time, so it
 * is never sent more than it can show. Returns the function that stops it.
 */
export function followConsoles(
  source: Pick<Consoles, 'read' | 'onChange'>,
  show: (transcript: Transcript) => void,
  fail: (error: unknown) => void,
): () => void {
  let lines: readonly ConsoleLine[] = [];
  let epoch: number | undefined;
  let state: 'idle' | 'reading' | 'outdated' | 'stopped' = 'idle';

  /** Returns whether more is waiting. */
  const readPage = async (): Promise<boolean> => {
    const page = await source.read(lines.at(-1)?.sequence ?? 0);
    const cleared = page.epoch !== epoch && lines.length > 0;
    epoch = page.epoch;
    lines = cleared ? [] : lines.slice(indexFrom(lines, page.first)).concat(page.lines);
    if (!cleared && state !== 'stopped') show({ lines, dropped: page.dropped, names: page.names });
    return cleared || page.more;
  };

  const catchUp = async (): Promise<void> => {
    state = 'reading';
    let more = await readPage().catch(fail);
    if (is('outdated')) {
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
      more = true;
    }
    if (is('stopped')) return;
    if (more) void catchUp();
    else state = 'idle';
  };

  const is = (wanted: typeof state): boolean => state === wanted;
  const listening = source.onChange(() => {
    if (state === 'idle') void catchUp();
    else if (state === 'reading') state = 'outdated';
  });
  void catchUp();

  return () => {
    state = 'stopped';
    void listening.dispose();
  };
}

/** The index of the first line whose sequence number is at least the given one. */
export function indexFrom(lines: readonly ConsoleLine[], sequence: number): number {
  let [low, high] = [0, lines.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (lines[middle]!.sequence < sequence) low = middle + 1;
    else high = middle;
  }
  return low;
}
