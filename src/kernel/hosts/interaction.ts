import type { ContextValue } from '../../api';
import type { Interaction } from '../../protocol/interaction';
import { ignore } from '../../util/async';
import { isNamed } from '../../util/errors';

interface Page {
  isConnected(): boolean;
  /** Waits for a page, if none is there. */
  call(method: keyof Interaction, ...args: unknown[]): Promise<unknown>;
}

export const HEADLESS: Interaction = {
  openDialog: async () => undefined,
  executeCommand: async () => {},
  setContextKey: async () => {},
};

/** Passes on what main-side code asks of the window. Its context keys outlive a page, so they are kept here too. */
export class InteractionRelay {
  private readonly keys = new Map<string, { run: number; value: ContextValue }>();

  constructor(private readonly page: Page) {}

  readonly link: Interaction = {
    openDialog: (run, dialog) =>
      this.page.call('openDialog', run, dialog).catch((error) => {
        if (!isNamed(error, 'Disconnected') && !isNamed(error, 'NoWindow')) throw error;
      }),
    executeCommand: async (id, variables) => void (await this.page.call('executeCommand', id, variables)),
    setContextKey: async (run, key, value) => {
      if (value === undefined) this.keys.delete(key);
      else this.keys.set(key, { run, value });
      if (this.page.isConnected()) this.page.call('setContextKey', run, key, value).catch(ignore);
    },
  };

  /** Sends the context keys to a new page. The page ignores the keys of bundles that have stopped. */
  restore(): void {
    for (const [key, { run, value }] of this.keys) this.page.call('setContextKey', run, key, value).catch(ignore);
  }
}
