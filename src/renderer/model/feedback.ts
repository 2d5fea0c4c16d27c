import type { Actions, NotificationOptions } from '../../api';
import { WORKBENCH } from '../../protocol';
import { messages } from '../../protocol/messages';
import { SUPPORT_REPORT } from '../../protocol/product';
import { isNamed, messageOf } from '../../util/errors';
import type { Branding } from './branding';
import { checkOptions, type Notifications } from './notifications';

/** Logs an error against the bundle that caused it. */
export type Blame = (bundle: string, message: string, error: unknown) => void;

/** Tells the user what has happened. */
export interface Feedback {
  notify(bundle: string, message: string, options?: NotificationOptions): void;
  /**
   * Does something that the user asked for. If it fails, they are told, and it is logged against `bundle`. Being
   * cancelled is no failure.
   */
  attempt(bundle: string, label: string, work: () => unknown): Promise<void>;
}

export function createFeedback(
  notifications: Pick<Notifications, 'add'>,
  actions: Pick<Actions, 'run'>,
  blame: Blame,
  { word, isTextOf }: Pick<Branding, 'word' | 'isTextOf'>,
): Feedback {
  const notify: Feedback['notify'] = (bundle, message, options) => {
    checkOptions(options);
    if (options?.signal?.aborted) return;
    const buttons = (options?.buttons ?? []).map(({ label, action, variables }) => ({
      label,
      action,
      run: () => attempt(bundle, label, () => actions.run(action, variables)),
    }));
    const severity = options?.severity ?? 'info';
    const withdraw = notifications.add({ bundle, message: String(message), severity, buttons });
    options?.signal?.addEventListener('abort', withdraw, { once: true });
  };
  const attempt: Feedback['attempt'] = async (bundle, label, work) => {
    try {
      await work();
    } catch (error) {
      if (isNamed(error, 'AbortError')) return notify(bundle, messageOf(error));
      const failure = { command: label.replace(/…$/, ''), reason: messageOf(error) };
      blame(bundle, `"${failure.command}" failed`, error);
      const inFull = messages.get('trouble.command.reason', failure);
      // The workbench's own reasons, such as a full disk, are the user's to deal with.
      const isForUsers = bundle === WORKBENCH || isTextOf(bundle, failure.reason);
      const message = isForUsers
        ? inFull
        : word(bundle, inFull, (name) => messages.get('trouble.command', { name, command: failure.command }));
      const buttons = message === inFull ? [] : [{ label: messages.get('trouble.report'), action: SUPPORT_REPORT }];
      notify(bundle, message, { severity: 'error', buttons });
    }
  };
  return { notify, attempt };
}
