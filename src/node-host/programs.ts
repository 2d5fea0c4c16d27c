import { Emitter } from '../util/emitter';

/** Tells that a bundle is about to get Node's module for starting programs, which it will look for on the PATH. */
export const programsWanted: Emitter<void> = new Emitter();
