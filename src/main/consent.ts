import { type BrowserWindow, dialog } from 'electron';
import type { NotificationOptions } from '../api';
import type { Inquiry } from '../kernel/hosts/quit-watchers';
import { messages } from '../protocol/messages';
import { deferred } from '../util/async';

const TELL_AFTER_MS = 1000;
const LONGEST_REASON = 500;

interface Dependencies {
  readonly window: BrowserWindow;
  inquire(): Inquiry[];
  notify(message: string, options: NotificationOptions): void;
}

/**
 * Returns the function to call for each request to quit, which says whether to go on. The user is asked only if a
 * bundle objects, or if they quit again while a bundle is still being waited for. The dialog is a native one, since the
 * page may hang.
 */
export function createConsent({ window, inquire, notify }: Dependencies): () => Promise<boolean> {
  let insist: (() => void) | undefined;
  const decide = async (): Promise<boolean> => {
    const insisted = deferred();
    insist = insisted.resolve;
    const inquiries = inquire();
    const pending = new Set(inquiries);
    const objections: string[] = [];
    const answers = inquiries.map(async (inquiry) => {
      const reasons = await inquiry.reasons;
      objections.push(...reasons.map((reason) => `${inquiry.who}: ${reason.slice(0, LONGEST_REASON)}`));
      pending.delete(inquiry);
    });
    const awaited = (): string[] => [...new Set(Array.from(pending, ({ who }) => who))];
    const waiting = new AbortController();
    const tell = (): void =>
      notify(messages.get('quit.waiting', { names: awaited().join(', ') }), { signal: waiting.signal });
    const timer = setTimeout(tell, TELL_AFTER_MS);
    await Promise.race([Promise.all(answers), insisted.promise]);
    clearTimeout(timer);
    waiting.abort();
    const lines = [...objections, ...awaited().map((who) => messages.get('quit.unfinished', { name: who }))];
    if (lines.length === 0 || window.isDestroyed()) return true;
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: messages.get('quit.question'),
      detail: lines.join('\n'),
      buttons: [messages.get('quit.cancel'), messages.get('quit.anyway')],
      cancelId: 0,
      defaultId: 0,
    });
    return response === 1;
  };
  return async () => {
    if (!insist) return decide().finally(() => (insist = undefined));
    insist();
    return false;
  };
}
