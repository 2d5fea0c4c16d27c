import { useSyncExternalStore } from 'react';
import { Emitter } from '../../util/emitter';

/** Anything that says when it changes. */
export interface Changing {
  subscribe(listener: () => void): () => void;
}

/** A value that components and the workbench's other parts can follow. */
export class Cell<Value> {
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

export function useCell<Value>(cell: Cell<Value>): Value {
  return useSyncExternalStore(cell.subscribe, cell.get);
}
