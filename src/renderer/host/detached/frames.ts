/** A hidden window draws no frames. So an animation frame is asked of every window, and the first to draw runs it. */
import { intercept } from '../callers';
import { type PageWindow, windows } from '../windows';

type Frames = Pick<Window, 'requestAnimationFrame' | 'cancelAnimationFrame'>;

const natives = new WeakMap<Window, Frames>();
/** By the main window's handle, how to withdraw a request from the other windows. */
const withdrawals = new Map<unknown, () => void>();

export function shareFrames(other: PageWindow): void {
  if (!natives.has(window)) spreadRequests(keepNatives(window));
  keepNatives(other);
  other.requestAnimationFrame = requestAnimationFrame.bind(window);
  other.cancelAnimationFrame = cancelAnimationFrame.bind(window);
}

function keepNatives(own: Window): Frames {
  const frames = {
    requestAnimationFrame: own.requestAnimationFrame.bind(own),
    cancelAnimationFrame: own.cancelAnimationFrame.bind(own),
  };
  natives.set(own, frames);
  return frames;
}

function spreadRequests(main: Frames): void {
  intercept(window, 'requestAnimationFrame', ({ args: [callback], proceed }) => {
    if (windows.size === 1 || typeof callback !== 'function') return proceed();
    const run = (time: number): void => {
      cancelAnimationFrame(handle);
      callback(time);
    };
    const handle = main.requestAnimationFrame(run);
    const requests = [...windows].slice(1).map((other) => {
      const frames = natives.get(other);
      // Each window counts the time from its own opening.
      const request = frames?.requestAnimationFrame(() => run(performance.now())) ?? 0;
      return () => frames?.cancelAnimationFrame(request);
    });
    withdrawals.set(handle, () => requests.forEach((withdraw) => withdraw()));
    return handle;
  });
  intercept(window, 'cancelAnimationFrame', ({ args: [handle], proceed }) => {
    withdrawals.get(handle)?.();
    withdrawals.delete(handle);
    return proceed();
  });
}
