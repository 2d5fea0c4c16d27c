/**
 * Records what the user has been doing. The browser's own record, the user activation, is already used up when a
 * navigation is refused.
 */
import type { Refusal } from '../../../protocol/policy';
import { bundleOf } from '../styles';
import { inEachWindow, queryAllWindows, windows } from '../windows';

/** For so long after a click or a key, what happens counts as its effect. */
const ACTING_MS = 5000;
const PLACES = '[data-styles], dialog';

export interface User {
  /** Whether the user has just asked for this address. One click or key counts once. */
  wants(request: Refusal): boolean;
  /** Whose view the user is acting in, if they are acting. */
  lastBundle(): string | undefined;
  /**
   * Whether a reload might lose work: the user has typed in a view that is still open, or clicked in one that is not
   * the platform's.
   */
  mayHaveWork(): boolean;
}

export function watchUser(isPlatform: (bundle: string) => boolean): User {
  const touched = new WeakSet<Element>();
  let [link, bundle]: (string | undefined)[] = [];
  let [actedAt, openedAt] = [-Infinity, -Infinity];
  const isRecent = (time: number): boolean => performance.now() - time < ACTING_MS;
  const note = (event: Event): void => {
    if (event.type === 'click') link = linkOf(event) ?? link;
    if (!event.isTrusted || !(event.target instanceof Element)) return;
    [bundle, actedAt] = [bundleOf(event.target), performance.now()];
    const place = event.target.closest(PLACES);
    if (place && (event.type === 'input' || !bundle || !isPlatform(bundle))) touched.add(place);
  };
  inEachWindow((window) => {
    for (const type of ['click', 'input', 'keydown', 'pointerdown']) window.addEventListener(type, note, true);
  });
  return {
    wants: ({ kind, subject }) => {
      // The page hears nothing of clicks in a frame, and sees only that the frame has the focus.
      const isInFrame = [...windows].some(
        ({ document }) => document.hasFocus() && document.activeElement instanceof HTMLIFrameElement,
      );
      const isAsked = isRecent(actedAt) && actedAt > openedAt;
      if (!(kind === 'open' ? isAsked || (isInFrame && !isRecent(openedAt)) : isAsked && subject === link))
        return false;
      [link, openedAt] = [undefined, performance.now()];
      return true;
    },
    lastBundle: () => (isRecent(actedAt) ? bundle : undefined),
    mayHaveWork: () => queryAllWindows(PLACES).some((place) => touched.has(place)),
  };
}

function linkOf(click: Event): string | undefined {
  const anchor = click.composedPath().find((target) => target instanceof Element && target.matches(':any-link'));
  const href: unknown = anchor && Reflect.get(anchor, 'href');
  return href ? URL.parse(href instanceof SVGAnimatedString ? href.baseVal : String(href))?.href : undefined;
}
