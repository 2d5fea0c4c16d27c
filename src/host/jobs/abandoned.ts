import { ignore } from '../../util/async';

/** The pauses after which a garbage collection is provoked. After the last pause, we rely on V8's own collections. */
const NUDGES_MS = [0, 250, 500, 1000, 2000, 4000, 8000, 16_000, 32_000];
/**
 * Allocating this much memory outside the heap makes V8 run a full collection. The memory is never touched, so it uses
 * no real pages.
 */
const NUDGE_BYTES = 128 * 2 ** 20;

const unreachable = new FinalizationRegistry<() => void>((over) => over());

/**
 * Calls `over` when a function of a stopped bundle can do nothing more: either it has ended, or it awaits something
 * that will never happen, such as a timer that was released. Only the garbage collector can tell that from a wait for a
 * file or a child process. So `over` must hold no reference to anything of the bundle's. Returns a function that calls
 * `over` early.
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
