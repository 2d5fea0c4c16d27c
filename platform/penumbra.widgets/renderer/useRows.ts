import { type RefObject, useLayoutEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';

export const ROW_HEIGHT = 24;
/** Chromium lays out nothing beyond 33 million device pixels. Past this height, one pixel of scrolling moves several. */
const TALLEST = 8_000_000;
const SPARE_ROWS = 4;

interface Viewport {
  readonly top: number;
  readonly left: number;
  readonly width: number;
  readonly height: number;
  /** A view can move to another window, whose frames then drive the observer. */
  readonly window?: typeof globalThis | null;
}

export interface Rows {
  readonly viewport: Viewport;
  /** The rows in sight and the current one, in order. */
  readonly drawn: readonly number[];
  /** The height to give the element that holds the rows. */
  readonly height: number;
  /** How far Page Down moves. */
  readonly page: number;
  topOf(row: number): number;
  scrollTo(row: number): void;
}

/** Says which of `count` rows to draw in `scroller`, and where. `header` is the height of a sticky header above them. */
export function useRows(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  current: number,
  { header = 0, rowHeight = ROW_HEIGHT }: { header?: number; rowHeight?: number } = {},
): Rows {
  const viewport = useViewport(scroller);
  const room = Math.max(0, viewport.height - header);
  const height = Math.min(count * rowHeight, TALLEST);
  const scale = height === TALLEST ? (count * rowHeight - room) / (height - room) : 1;
  const above = Math.round(viewport.top * scale);
  const end = Math.min(count, Math.ceil((above + room) / rowHeight) + SPARE_ROWS);
  const start = Math.min(end, Math.max(0, Math.floor(above / rowHeight) - SPARE_ROWS));
  return {
    viewport,
    drawn: rangeWith(start, end, current),
    height,
    page: Math.max(1, Math.floor(room / rowHeight) - 1),
    topOf: (row) => Math.max(-rowHeight, Math.min(row * rowHeight - above + viewport.top, height)),
    scrollTo: (row) => {
      const element = scroller.current;
      const [most, least] = [(row * rowHeight) / scale, ((row + 1) * rowHeight - room) / scale];
      if (element && element.scrollTop > most) element.scrollTo({ top: Math.floor(most) });
      else if (element && element.scrollTop < least) element.scrollTo({ top: Math.ceil(least) });
    },
  };
}

/** The numbers from `start` up to `end`, with `extra` added in sorted order. A negative `extra` is left out. */
export function rangeWith(start: number, end: number, extra: number): number[] {
  const range = Array.from({ length: end - start }, (_, index) => start + index);
  if (extra >= end) return [...range, extra];
  return extra >= 0 && extra < start ? [extra, ...range] : range;
}

/** Calls `scroll` once for each new `selection`, as soon as the rows are in sight. */
export function useScrollOnce({ viewport }: Rows, selection: string | undefined, scroll: () => void): void {
  const done = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (selection === undefined || selection === done.current || viewport.height === 0) return;
    done.current = selection;
    scroll();
  });
}

function useViewport(scroller: RefObject<HTMLElement | null>): Viewport {
  const [viewport, setViewport] = useState<Viewport>({ top: 0, left: 0, width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = scroller.current!;
    const measure = (): void => {
      const { scrollTop: top, scrollLeft: left, clientWidth: width, clientHeight: height } = element;
      setViewport({ top, left, width, height, window: element.ownerDocument.defaultView });
    };
    // The rows must be there in the frame that scrolls, or it shows a gap.
    const follow = (): void => flushSync(measure);
    const observer = new (viewport.window?.ResizeObserver ?? ResizeObserver)(measure);
    measure();
    observer.observe(element);
    element.addEventListener('scroll', follow, { passive: true });
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', follow);
    };
  }, [scroller, viewport.window]);
  return viewport;
}
