import { Emitter } from '../../util/emitter';

/** Anything that says when it changes. */
export interface Changing {
  subscribe(listener: () => void): () => void;
}

/** A value that components and the model's other parts can follow, but not change. */
export interface Readable<Value> extends Changing {
  get(): Value;
}

/** Whoever makes a cell is its one writer, and shows it to others as a `Readable`. */
export class Cell<Value> implements Readable<Value> {
  private readonly changed = new Emitter();

  constructor(private current: Value) {}

  readonly get = (): Value => this.current;

  /** Returns the function that unsubscribes. */
  readonly subscribe = (listener: () => void): (() => void) => this.changed.on(listener);

  set(value: Value): void {
    if (Object.is(value, this.current)) return;
    this.current = value;
    this.changed.emit();
  }
}

/**
 * Returns a function that schedules `work` for when the running code has finished. Several calls until then run `work`
 * only once.
 */
export function batched(work: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      work();
    });
  };
}
