import { isKey } from 'penumbra-rcp/react';
import { type RefObject, useEffect, useLayoutEffect, useRef } from 'react';
import { flushSync } from 'react-dom';

/** Within so many pixels of the end, the user is at the end. */
const SLACK = 4;
const UPWARDS = ['Up', 'PageUp', 'Home'].flatMap((key) =>
  ['', 'Shift+', 'Mod+', 'Mod+Shift+', 'Alt+'].map((held) => held + key),
);

export interface Following {
  /** Whether the user has left the view at the end. */
  readonly atTail: boolean;
  readonly locked: boolean;
  setAtTail(atTail: boolean): void;
}

/** Keeps a scrolling element at its end as it grows, until the user scrolls up, and again once they are back. */
export function useFollowing(ref: RefObject<HTMLElement | null>, { atTail, locked, setAtTail }: Following): void {
  const lastTop = useRef(0);
  const follows = atTail && !locked;

  useLayoutEffect(() => {
    const element = ref.current!;
    if (!follows || element.clientHeight === 0) return;
    element.scrollTop = element.scrollHeight;
    lastTop.current = element.scrollTop;
  });

  useEffect(() => {
    const element = ref.current!;
    // This renders at once, before the list's own listener runs. A render that still followed the end would undo the
    // user's scrolling.
    const stop = (): void => flushSync(() => setAtTail(false));
    const onScroll = (): void => {
      if (element.clientHeight === 0) return;
      const { scrollTop: top, scrollHeight, clientHeight } = element;
      const below = scrollHeight - clientHeight - top;
      if (top < lastTop.current && below > SLACK) stop();
      else if (below <= SLACK && (top > lastTop.current || scrollHeight <= clientHeight)) setAtTail(true);
      lastTop.current = top;
    };
    // During a flood, the next line arrives before the scroll event does. So following already stops on the wheel or
    // the key.
    const leave = (): void => void (element.scrollTop > 0 && stop());
    const listening = new AbortController();
    const options = { signal: listening.signal, passive: true, capture: true };
    element.addEventListener('scroll', onScroll, options);
    element.addEventListener('wheel', ({ deltaY }) => deltaY < 0 && leave(), options);
    element.addEventListener('keydown', (event) => isKey(event, ...UPWARDS) && leave(), options);
    const resizes = new ResizeObserver(() => {
      if (follows) element.scrollTop = element.scrollHeight;
    });
    resizes.observe(element);
    return () => {
      listening.abort();
      resizes.disconnect();
    };
  }, [ref, follows, setAtTail]);
}
