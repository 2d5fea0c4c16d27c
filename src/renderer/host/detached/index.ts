/** Makes a further window work for code that knows of only one. None of this is loaded until such a window opens. */
import { shareResizeObserver } from '../resizes';
import { rescueAdditions } from '../styles';
import { addWindow, type PageWindow } from '../windows';
import { shareFrames } from './frames';
import { followBundles } from './globals';
import { mirrorLook } from './look';
import { shareRealm } from './realms';

/** Takes a blank window. Resolves, once it has the main window's look, with the function to call before it closes. */
export async function prepareWindow(other: PageWindow): Promise<() => void> {
  // Only a doctype takes a blank page out of quirks mode.
  other.document.write('<!doctype html><html><head></head><body><div id="root"></div></body></html>');
  other.document.close();
  const closing = new AbortController();
  shareRealm(other);
  shareFrames(other);
  shareResizeObserver(other);
  const styled = mirrorLook(other.document, closing.signal);
  followBundles(other);
  const removeWindow = addWindow(other);
  await styled;
  return () => {
    closing.abort();
    removeWindow();
    rescueAdditions(other.document);
  };
}
