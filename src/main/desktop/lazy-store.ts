import { Store, type StoreFormat } from '../../kernel/stores/store';
import { atLastMoment } from './ending';

const SAVE_DELAY_MS = 400;

/** A stored value that changes in bursts, as under a drag. It is written a moment later, and on quitting. */
export class LazyStore<Value> {
  private readonly store: Store<Value>;
  private pending?: { readonly value: Value; readonly timer: NodeJS.Timeout };

  constructor(file: string, format: StoreFormat<Value>, report: (message: string) => void) {
    this.store = new Store(file, format, report);
    atLastMoment(() => this.flush());
  }

  get value(): Value {
    return this.pending ? this.pending.value : this.store.value;
  }

  set(value: Value): void {
    // Comparing costs as much as the value is large, so a burst pays for it once.
    if (!this.pending && JSON.stringify(value) === JSON.stringify(this.value)) return;
    this.pending = { value, timer: this.pending?.timer ?? setTimeout(() => this.flush(), SAVE_DELAY_MS) };
  }

  private flush(): void {
    if (!this.pending) return;
    const { value, timer } = this.pending;
    clearTimeout(timer);
    this.pending = undefined;
    this.store.update(() => value);
  }
}
