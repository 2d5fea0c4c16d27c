import { type Page, chromium } from '@playwright/test';
import type { Started } from './processes';
import { expect, QUIET_FLAGS } from './window';

/** What an application that the test starts as a user would needs, for `inWindowOf`. */
export const ATTACHABLE = ['--remote-debugging-port=0', ...QUIET_FLAGS];

/** Works in the application's window, then quits it and gives its outcome. */
export async function inWindowOf(started: Started, work: (page: Page) => Promise<void>) {
  const announcement = /DevTools listening on (ws:\S+)\s/;
  await started.waitFor(announcement, 90_000);
  const browser = await chromium.connectOverCDP(announcement.exec(started.output)![1]);
  const session = await browser.newBrowserCDPSession();
  try {
    const [context] = browser.contexts();
    await expect.poll(() => context.pages()).toHaveLength(1);
    await work(context.pages()[0]);
  } finally {
    // No answer comes, since the application has gone by then.
    session.send('Browser.close').catch(() => {});
  }
  return started.ended;
}
