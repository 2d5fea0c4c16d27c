/** Opens and closes top-level windows as the model says, and draws a frame into each. */
import type { ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { DockWindow } from '../../protocol/layout';
import { MAIN_WINDOW, type WindowServices } from '../../protocol/windows';
import { deferred } from '../../util/async';
import type { PageWindow } from '../host/windows';
import { batched } from '../model/cell';
import type { Dialogs } from '../model/dialogs';
import type { Dock } from '../model/layout/dock';
import type { OwnWindow } from './provided';

interface Dependencies {
  readonly dock: Pick<Dock, 'closeWindow' | 'current' | 'enter' | 'find' | 'focus' | 'requested' | 'windows'>;
  readonly dialogs: Pick<Dialogs, 'askingWindow'>;
  readonly desktop: WindowServices;
  /** Starts listening to the user in a window, and gives what it shows. */
  fill(window: OwnWindow, onReady: () => void): ReactElement;
  reportFailure(error: unknown): void;
}

export class Windows {
  private readonly documents = new Map<string, Document>();
  /** For each further window, the function that closes it, once it has opened. */
  private readonly closers = new Map<string, Promise<() => void>>();

  constructor(private readonly deps: Dependencies) {}

  documentOf(id: string): Document | undefined {
    return this.documents.get(id);
  }

  /** Resolves once the main window is drawn. The others follow. */
  async start(mainRoot: HTMLElement): Promise<void> {
    const { dock, desktop } = this.deps;
    await this.draw(MAIN_WINDOW, mainRoot).ready;
    dock.requested.on(({ kind }) => {
      if (kind === 'focus' && this.closers.size > 0) void desktop.raiseWindow(dock.current.get());
    });
    dock.windows.subscribe(batched(() => this.update()));
    this.update();
  }

  private update(): void {
    const { dock, reportFailure } = this.deps;
    for (const [id, closer] of this.closers) {
      if (dock.find(id)) continue;
      this.closers.delete(id);
      void closer.then((close) => close());
    }
    for (const wanted of dock.windows.get()) {
      if (wanted.id === MAIN_WINDOW || this.closers.has(wanted.id)) continue;
      const giveUp = (error: unknown): (() => void) => {
        dock.closeWindow(wanted.id);
        reportFailure(error);
        return () => {};
      };
      this.closers.set(wanted.id, this.open(wanted).catch(giveUp));
    }
  }

  private async open({ id, bounds }: DockWindow): Promise<() => void> {
    const { dock, desktop } = this.deps;
    const [name, { prepareWindow }] = await Promise.all([
      desktop.permitWindow(id, bounds, dock.current.get() === id),
      import('../host/detached'),
    ]);
    const opened = window.open('about:blank', name) as PageWindow | null;
    if (!opened) throw new Error('The window was refused');
    const release = await prepareWindow(opened);
    const { ready, erase } = this.draw(id, opened.document.getElementById('root') as HTMLElement);
    void ready.then(() => dock.current.get() === id && dock.focus());
    return () => {
      erase();
      release();
      void desktop.destroyWindow(name);
    };
  }

  private draw(id: string, element: HTMLElement): { readonly ready: Promise<void>; erase(): void } {
    const { dock, dialogs, desktop, fill } = this.deps;
    const document = element.ownerDocument;
    this.documents.set(id, document);
    const enter = (event: Event): void => {
      const asking = dialogs.askingWindow ?? id;
      dock.enter(asking);
      if (asking === id) return;
      event.stopImmediatePropagation();
      void desktop.raiseWindow(asking);
    };
    document.defaultView?.addEventListener('focus', enter);
    for (const type of ['keydown', 'pointerdown']) document.defaultView?.addEventListener(type, enter, true);
    const ready = deferred<void>();
    const root = createRoot(element);
    flushSync(() => root.render(fill({ id, document }, ready.resolve)));
    const erase = (): void => {
      root.unmount();
      if (this.documents.get(id) === document) this.documents.delete(id);
    };
    return { ready: ready.promise, erase };
  }
}
