import { rebase, Store, type StoreFormat } from '../../kernel/stores/store';
import { atLastMoment } from './ending';

const SAVE_DELAY_MS = 400;

/**
 * A stored value that the window holds whole, and changes in bursts, as under a drag. It is written a moment later,
 * and on quitting. Only what has changed is written, so edits made by hand stay, and apply at the next launch.
 */
export class LazyStore<Value> {
  value: Value;
  private readonly store: Store<Value>;
  private pending?: { readonly before: Value; readonly timer: NodeJS.Timeout };

  constructor(file: string, format: StoreFormat<Value>, report: (message: string) => void) {
    this.store = new Store(file, format, report);
    this.value = this.store.value;
    atLastMoment(() => this.flush());
  }

  set(value: Value): void {
    // Comparing a large value is slow, so it is done only for the first change of a burst.
    if (!this.pending && JSON.stringify(value) === JSON.stringify(this.value)) return;
    this.pending ??= { before: this.value, timer: setTimeout(() => this.flush(), SAVE_DELAY_MS) };
    this.value = value;
  }

  flush(): void {
    if (!this.pending) return;
    const { before, timer } = this.pending;
    clearTimeout(timer);
    this.pending = undefined;
    this.store.update((stored) => rebase(this.value, before, stored));
  }
}
