import { ignore } from '../../util/async';

/** The pauses after which the collector is asked to look. Later, its own rounds have to do. */
const NUDGES_MS = [0, 250, 500, 1000, 2000, 4000, 8000, 16_000, 32_000];
/** V8 answers so much memory outside its heap with a full collection. It is never touched, so it costs no pages. */
const NUDGE_BYTES = 128 * 2 ** 20;

const unreachable = new FinalizationRegistry<() => void>((over) => over());

/**
 * Calls `over` when a function whose bundle has stopped can do no more: it has ended, or it waits for what will never
 * come, such as a timer that was released. Only the collector can tell that from waiting for a file or a child process.
 * `over` must not lead to anything of the bundle's. Gives the function that calls it early.
 */
export function whenOver(running: Promise<unknown>, over: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isOver = false;
  const end = (): void => {
    clearTimeout(timer);
    if (!isOver) over();
    isOver = true;
  };
  const nudge = (round: number): void => {
    if (round > 0) void new ArrayBuffer(NUDGE_BYTES);
    if (round === NUDGES_MS.length) return;
    timer = setTimeout(nudge, NUDGES_MS[round], round + 1);
    (timer as { unref?(): void }).unref?.();
  };
  unreachable.register(running, end);
  void running.catch(ignore).then(end);
  nudge(0);
  return end;
}
