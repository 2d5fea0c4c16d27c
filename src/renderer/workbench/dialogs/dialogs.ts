import type { Candidate } from '../../../protocol/shell';
import { Cell } from '../cell';

export interface Offer extends Candidate {
  readonly path: string;
}

export interface Question<Label extends string = string> {
  readonly message: string;
  readonly detail?: string;
  /** From left to right. The last one is the primary. */
  readonly buttons: readonly Label[];
  /** The button that has the focus, if not the primary. */
  readonly focus?: Label;
}

export type DialogRequest =
  | { readonly kind: 'palette'; readonly category?: string }
  | { readonly kind: 'about' }
  | { readonly kind: 'install'; readonly offers: readonly Offer[] }
  | ({ readonly kind: 'question' } & Question);

export type Dialog = DialogRequest & {
  readonly id: number;
  /** Without an answer, the dialog counts as cancelled. */
  close(answer?: unknown): void;
};

/** The modal dialogs that are open, the topmost last. */
export class Dialogs {
  readonly all = new Cell<readonly Dialog[]>([]);
  private nextId = 1;

  /** Resolves with the user's answer, or with nothing if they cancel or `signal` aborts. */
  open(request: DialogRequest, signal?: AbortSignal): Promise<unknown> {
    return new Promise((resolve) => {
      if (signal?.aborted) return resolve(undefined);
      const cancel = (): void => close();
      const close = (answer?: unknown): void => {
        signal?.removeEventListener('abort', cancel);
        this.all.set(this.all.get().filter((other) => other !== dialog));
        resolve(answer);
      };
      const dialog: Dialog = { ...request, id: this.nextId++, close };
      signal?.addEventListener('abort', cancel);
      const isReplaced = ({ kind }: Dialog): boolean =>
        kind === 'palette' || (kind === 'about' && kind === request.kind);
      for (const other of this.all.get().filter(isReplaced)) other.close();
      this.all.set([...this.all.get(), dialog]);
    });
  }

  /** Gives the label of the button that the user presses, or nothing for Escape. */
  ask<const Label extends string>(question: Question<Label>, signal?: AbortSignal): Promise<Label | undefined> {
    return this.open({ kind: 'question', ...question }, signal) as Promise<Label | undefined>;
  }
}
