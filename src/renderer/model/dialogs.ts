import type { BundleDialog, Question } from '../../protocol/interaction';
import type { Candidate } from '../../protocol/shell';
import { MAIN_WINDOW } from '../../protocol/windows';
import { Cell, type Readable } from './cell';
import type { Category, Command } from './commands/command';
import type { Groups } from './commands/menus';
import type { Dock } from './layout/dock';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A bundle's own dialog. */
export interface ComponentRequest {
  readonly title: string;
  readonly bundle: string;
  /** A React component, which only a window knows how to draw. */
  readonly component: unknown;
  readonly input: unknown;
  fail(error: unknown): void;
}

export type DialogRequest =
  | { readonly kind: 'palette'; readonly category?: Category }
  | { readonly kind: 'menu'; readonly at: Point; read(): Groups }
  | { readonly kind: 'about' }
  | { readonly kind: 'keys' }
  | { readonly kind: 'key'; readonly command: Command }
  | { readonly kind: 'install'; readonly candidates: readonly Candidate[]; readonly obstacles: readonly string[] }
  | ({ readonly kind: 'component' } & ComponentRequest)
  | Exclude<BundleDialog, { kind: 'class' }>;

export type Dialog = DialogRequest & {
  readonly id: number;
  /** The id of the window that shows it. */
  readonly window: string;
  /** Without an answer, the dialog counts as cancelled. */
  close(answer?: unknown): void;
};

/** No code waits for an answer from these dialogs, so they are closed when another dialog opens. */
const PASSING: readonly Dialog['kind'][] = ['palette', 'menu', 'about'];

/** The modal dialogs that are open, the topmost last. */
export class Dialogs {
  private readonly shown = new Cell<readonly Dialog[]>([]);
  readonly all: Readable<readonly Dialog[]> = this.shown;
  private nextId = 1;

  /** A dialog opens in the window that the user is in. If that window closes, the dialog moves to the main one. */
  constructor(private readonly dock: Pick<Dock, 'current' | 'find' | 'windows'>) {
    dock.windows.subscribe(() => {
      const rehouse = (dialog: Dialog): Dialog =>
        dock.find(dialog.window) ? dialog : { ...dialog, window: MAIN_WINDOW };
      if (this.all.get().some(({ window }) => !dock.find(window))) this.shown.set(this.all.get().map(rehouse));
    });
  }

  /** The window in which the user has to answer. The others wait meanwhile. */
  get askingWindow(): string | undefined {
    return this.all.get().findLast(({ kind }) => !PASSING.includes(kind))?.window;
  }

  /** Whether the user has to answer before they can do anything else. */
  get isAsking(): boolean {
    return this.askingWindow !== undefined;
  }

  /** Resolves with the user's answer, or with nothing if they cancel or `signal` aborts. */
  open(request: DialogRequest, signal?: AbortSignal): Promise<unknown> {
    return new Promise((resolve) => {
      if (signal?.aborted) return resolve(undefined);
      const cancel = (): void => close();
      const close = (answer?: unknown): void => {
        signal?.removeEventListener('abort', cancel);
        this.shown.set(this.all.get().filter(({ id }) => id !== dialog.id));
        resolve(answer);
      };
      const dialog: Dialog = { ...request, id: this.nextId++, window: this.dock.current.get(), close };
      signal?.addEventListener('abort', cancel);
      for (const other of this.all.get()) if (PASSING.includes(other.kind)) other.close();
      this.shown.set([...this.all.get(), dialog]);
    });
  }

  /** Gives the id of the button that the user presses, or nothing for Escape. */
  ask<const Id extends string>(question: Question<Id>, signal?: AbortSignal): Promise<Id | undefined> {
    return this.open({ kind: 'question', ...question }, signal) as Promise<Id | undefined>;
  }
}
