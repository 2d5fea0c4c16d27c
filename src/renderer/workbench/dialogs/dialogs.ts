import type { ComponentType } from 'react';
import type { DialogProps } from '../../../api';
import type { BundleDialog, Question } from '../../../protocol/interaction';
import type { Candidate } from '../../../protocol/shell';
import { Cell } from '../cell';
import type { Command } from '../commands/command';
import type { Groups } from '../commands/menus';

export interface Offer extends Candidate {
  readonly path: string;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A bundle's own dialog. */
export interface ComponentRequest {
  readonly title: string;
  readonly bundle: string;
  readonly component: ComponentType<DialogProps<unknown>>;
  readonly input: unknown;
  fail(error: unknown): void;
}

export type DialogRequest =
  | { readonly kind: 'palette'; readonly category?: string }
  | { readonly kind: 'menu'; readonly at: Point; read(): Groups }
  | { readonly kind: 'about' }
  | { readonly kind: 'keys' }
  | { readonly kind: 'key'; readonly command: Command }
  | { readonly kind: 'install'; readonly offers: readonly Offer[] }
  | ({ readonly kind: 'component' } & ComponentRequest)
  | Exclude<BundleDialog, { kind: 'class' }>;

export type Dialog = DialogRequest & {
  readonly id: number;
  /** Without an answer, the dialog counts as cancelled. */
  close(answer?: unknown): void;
};

/** Nobody waits for an answer from these, so they make way for the next. */
const PASSING: readonly Dialog['kind'][] = ['palette', 'menu', 'about'];

/** The modal dialogs that are open, the topmost last. */
export class Dialogs {
  readonly all = new Cell<readonly Dialog[]>([]);
  private nextId = 1;

  /** Whether the user has to answer before they can do anything else. */
  get isAsking(): boolean {
    return this.all.get().some(({ kind }) => !PASSING.includes(kind));
  }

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
      for (const other of this.all.get()) if (PASSING.includes(other.kind)) other.close();
      this.all.set([...this.all.get(), dialog]);
    });
  }

  /** Gives the label of the button that the user presses, or nothing for Escape. */
  ask<const Label extends string>(question: Question<Label>, signal?: AbortSignal): Promise<Label | undefined> {
    return this.open({ kind: 'question', ...question }, signal) as Promise<Label | undefined>;
  }
}
