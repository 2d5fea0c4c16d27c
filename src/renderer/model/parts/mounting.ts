import { deferred, withDeadline } from '../../../util/async';
import { Cell, type Readable } from '../cell';
import { stackOf } from '../layout/arrangement';
import type { Dock } from '../layout/dock';
import type { Parts } from './parts';

/** Long enough to compile a view's libraries for the first time. */
const MOUNT_LIMIT_MS = 120_000;

/** Knows the tabs whose component has run its effects, and so hears what is broadcast from now on. */
export class Mounting {
  private readonly mounted = new Cell<readonly { readonly tab: string }[]>([]);
  readonly all: Readable<readonly { readonly tab: string }[]> = this.mounted;

  constructor(
    private readonly dock: Pick<Dock, 'windowOf' | 'windows'>,
    private readonly parts: Pick<Parts, 'failed' | 'labels'>,
  ) {}

  /** Returns the function for when the component unmounts. */
  markMounted(tab: string): () => void {
    const mark = { tab };
    this.mounted.set([...this.mounted.get(), mark]);
    return () => this.mounted.set(this.mounted.get().filter((other) => other !== mark));
  }

  /** Also resolves if the component will not mount: it has failed, or its tab has been closed or covered meanwhile. */
  async whenMounted(tab: string): Promise<void> {
    const { dock, mounted } = this;
    const { failed, labels } = this.parts;
    const settled = deferred();
    const check = (): void => {
      const isComing = labels.get().get(tab)?.element && stackOf(dock.windowOf(tab)?.root, tab)?.front === tab;
      if (!isComing || failed.get().includes(tab) || mounted.get().some((mark) => mark.tab === tab)) settled.resolve();
    };
    const stops = [mounted, failed, labels, dock.windows].map((source) => source.subscribe(check));
    // The labels may follow the dock a moment later.
    queueMicrotask(check);
    try {
      await withDeadline(settled.promise, MOUNT_LIMIT_MS, `Loading ${tab}`);
    } finally {
      for (const stop of stops) stop();
    }
  }
}
