import type { Workbench } from '../../api';
import type { Logger } from '../../host/log';
import { messages } from '../../protocol/messages';
import { SUPPORT_REPORT } from '../../protocol/product';
import { PLATFORM } from './log';

interface Dependencies {
  /** Absent in a headless run. */
  readonly notify: Workbench['notify'] | undefined;
  readonly log: Logger;
  hasDeveloperTools(): boolean;
}

/**
 * Gives the function which says that something of the user's could not be read or saved. The log gets the whole
 * message. A customer reads it only if it is one of the translated texts, and otherwise gets a general sentence.
 */
export function createReporter({ notify, log, hasDeveloperTools }: Dependencies): (message: string) => void {
  return (message) => {
    log('error', PLATFORM, message);
    if (!notify) return;
    // The stores report while they open, and one of them says whether the user has the developer tools.
    queueMicrotask(() => {
      if (hasDeveloperTools() || messages.includes(message)) return notify(message, { severity: 'error' });
      const buttons = [{ label: messages.get('trouble.report'), action: SUPPORT_REPORT }];
      notify(messages.get('trouble.settings'), { severity: 'error', buttons });
    });
  };
}
