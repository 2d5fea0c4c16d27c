import { Cell, type Readable } from './cell';

/** The banner that says where the plug-ins folder is. */
export interface Introduction {
  readonly isDismissed: Readable<boolean>;
  show(): void;
  dismiss(): void;
}

export function createIntroduction(wasDismissed: boolean): Introduction {
  const isDismissed = new Cell(wasDismissed);
  return { isDismissed, show: () => isDismissed.set(false), dismiss: () => isDismissed.set(true) };
}
