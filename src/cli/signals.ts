/**
 * Node hears a signal between callbacks, so a plug-in's endless loop would make a run deaf to Ctrl+C. While a bundle
 * keeps the process to itself, the signals are therefore left to the system, which ends it.
 */
import { createHook } from 'node:async_hooks';
import { writeSync } from 'node:fs';
import { constants } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Turns } from '../kernel/watchdog/turns';
import { ignore } from '../util/async';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const LOOK_EVERY_MS = 1000;
/** The thread ends when no bundle's code has run for so long. */
const LINGER_MS = 15_000;
/** The value that the shared count has while no watching thread runs. */
const UNWATCHED = -1;
const NUDGE = 'penumbra.nudge';

/**
 * The source of a thread that watches this one. A shared count goes up when a turn begins and when it ends, so the
 * count is odd during a turn. The watcher interrupts through the inspector, which is the only way to run code in a busy
 * thread. No port is opened for that.
 */
const SENTINEL = `
  const count = require('node:worker_threads').workerData;
  const pillow = new Int32Array(new SharedArrayBuffer(4));
  for (;;) {
    const seen = Atomics.load(count, 0);
    if (seen % 2 === 0 && Atomics.wait(count, 0, seen, ${LINGER_MS}) === 'timed-out') {
      if (Atomics.compareExchange(count, 0, seen, ${UNWATCHED}) === seen) break;
    }
    const turn = Atomics.load(count, 0);
    Atomics.wait(pillow, 0, 0, ${LOOK_EVERY_MS});
    if (turn % 2 === 0 || Atomics.load(count, 0) !== turn) continue;
    const session = new (require('node:inspector').Session)();
    session.connectToMainThread();
    session.post('Runtime.evaluate', { expression: 'void process[Symbol.for("${NUDGE}")](' + turn + ')' });
    session.disconnect();
  }`;

/**
 * Node's handle for a signal. Stopping the handle keeps a signal that has arrived but is not yet handled. Removing the
 * listener would lose that signal.
 */
interface SignalHandle {
  start(signal: number): void;
  stop(): void;
}

/** Calls `quit` on Ctrl+C and on the other signals that ask a process to end. */
export function onSignals(quit: () => void, turns: Pick<Turns, 'began' | 'ended' | 'culprit'>): void {
  const handles = SIGNALS.flatMap((name) => listen(name, quit).map((handle) => ({ name, handle })));
  let isLeft = false;
  const leaveToSystem = (): void => {
    // Starting a handle twice would abort the process.
    if (isLeft) return;
    isLeft = true;
    for (const { handle } of handles) handle.stop();
    process.nextTick(() => {
      for (const { name, handle } of handles) handle.start(constants.signals[name]);
      isLeft = false;
    });
  };
  let nudged = { turn: UNWATCHED, at: 0, isTold: false };
  watch(turns, (turn) => {
    if (nudged.turn !== turn) nudged = { turn, at: performance.now(), isTold: false };
    const bundle = turns.culprit;
    // Nudges that are sent during a long system call all arrive together when it ends. They are no sign of an endless
    // loop.
    if (performance.now() - nudged.at < LOOK_EVERY_MS / 2 || bundle === undefined) return;
    leaveToSystem();
    if (nudged.isTold) return;
    nudged.isTold = true;
    writeSync(2, `warning ${bundle}: It is blocking the process. Until it stops, Ctrl+C ends the run at once.\n`);
  });
}

function listen(signal: NodeJS.Signals, listener: () => void): SignalHandle[] {
  const handles: SignalHandle[] = [];
  const hook = createHook({
    init: (_id, type, _trigger, handle) => type === 'SIGNALWRAP' && handles.push(handle as SignalHandle),
  }).enable();
  process.on(signal, listener);
  hook.disable();
  return handles;
}

/** Calls `nudge` every second, from the middle of whatever is running, for as long as one turn goes on. */
function watch(turns: Pick<Turns, 'began' | 'ended'>, nudge: (turn: number) => void): void {
  Object.defineProperty(process, Symbol.for(NUDGE), { value: nudge });
  const shared = new Int32Array(new SharedArrayBuffer(4)).fill(UNWATCHED);
  let count = 0;
  const step = (): number => Atomics.exchange(shared, 0, (count = (count + 1) % 2 ** 30));
  turns.began.on(() => {
    if (step() !== UNWATCHED) return void Atomics.notify(shared, 0);
    // A Node that was built without the inspector goes unwatched.
    new Worker(SENTINEL, { eval: true, workerData: shared, execArgv: [] }).on('error', ignore).unref();
  });
  turns.ended.on(step);
}
