import { app } from 'electron';
import { stackOf } from '../util/errors';

/** Left uncaught, an error would wait in a dialog that may have no screen to appear on. */
export function giveUp(error: unknown): void {
  console.error(stackOf(error) ?? error);
  app.exit(1);
}
