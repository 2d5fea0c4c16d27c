import type { Variables } from '../../../api';
import { Emitter } from '../../../util/emitter';

/** What `useCommand` registers. */
export interface PartHandler {
  readonly command: string;
  readonly bundle: string;
  readonly enabled: boolean;
  readonly checked?: boolean;
  run(variables: Variables): unknown;
}

/** The commands that views and editors handle themselves, by their tabs. */
export class PartHandlers {
  readonly changed = new Emitter();
  readonly added = new Emitter<PartHandler>();
  private readonly handlers = new Map<string, readonly PartHandler[]>();

  find(tab: string, command: string): PartHandler | undefined {
    return this.handlers.get(tab)?.findLast((handler) => handler.command === command);
  }

  /** Gives the function that removes the handler. */
  add(tab: string, handler: PartHandler): () => void {
    const change = (handlers: readonly PartHandler[]): void => {
      if (handlers.length > 0) this.handlers.set(tab, handlers);
      else this.handlers.delete(tab);
      this.changed.emit();
    };
    change([...(this.handlers.get(tab) ?? []), handler]);
    this.added.emit(handler);
    return () => change(this.handlers.get(tab)?.filter((other) => other !== handler) ?? []);
  }
}
