import { useSyncExternalStore } from 'react';
import type { Readable } from '../model/cell';

export function useCell<Value>(cell: Readable<Value>): Value {
  return useSyncExternalStore(cell.subscribe, cell.get);
}
