/** Tells whoever uses a contributed object when it is about to go, or has gone. */
import type { Disposable, ObjectTracker } from '../api';
import { withDeadline } from '../util/async';
import type { Emitter } from '../util/emitter';
import { type Scope, STOP_LIMIT_MS } from './scope';

/** What an object needs in order to work. */
export interface Origin {
  /** The run that contributed it, and the run that its class is from. */
  readonly runs: readonly number[];
  /** For a proxy: the connection to its host. */
  readonly connection?: { readonly closed: Pick<Emitter<string>, 'on'>; readonly isClosed: boolean };
}

interface Entry {
  readonly scope: Scope;
  readonly origin: Origin;
  readonly tracker: ObjectTracker;
  dispose(): void;
}

export class Tracking {
  private readonly origins = new WeakMap<object, Origin>();
  private readonly entries = new Set<Entry>();

  constructor(private readonly isPresent: (run: number) => boolean) {}

  noteOrigin(object: object, origin: Origin): void {
    this.origins.set(object, origin);
  }

  track(scope: Scope, object: object, tracker: ObjectTracker): Disposable {
    const origin = this.origins.get(object);
    if (!origin) throw new TypeError('track() takes the object that createExecutableExtension() has resolved with');
    if (typeof tracker?.stopping !== 'function' && typeof tracker?.lost !== 'function') {
      throw new TypeError('track() needs a tracker with a stopping() or a lost() method');
    }
    const release = (): void => {
      this.entries.delete(entry);
      unwatch?.();
    };
    const entry: Entry = { scope, origin, tracker, dispose: () => (release(), disown()) };
    const unwatch = origin.connection?.closed.on(() => this.lose(entry));
    this.entries.add(entry);
    const disown = scope.own({ kind: 'listener', name: 'contributed object', release });
    if (origin.connection?.isClosed || !origin.runs.every(this.isPresent)) queueMicrotask(() => this.lose(entry));
    return { dispose: entry.dispose };
  }

  /** Calls `stopping()` for every tracked object that these runs contribute or use. Never rejects. */
  async finish(runs: readonly number[]): Promise<void> {
    const leaving = new Set(runs);
    const due = [...this.entries].filter(({ scope, origin }) =>
      [scope.owner.run, ...origin.runs].some((run) => leaving.has(run)),
    );
    await Promise.all(
      due.map(async ({ scope, tracker, dispose }) => {
        dispose();
        try {
          const finished = scope.enter(() => tracker.stopping?.());
          await withDeadline(finished, STOP_LIMIT_MS, 'stopping()');
        } catch (error) {
          scope.blame('It could not finish with a contributed object', error);
        }
      }),
    );
  }

  /**
   * Call this when the run has gone. Any of its objects that are still tracked were tracked too late for `finish`, and
   * are reported as lost.
   */
  release(run: number): void {
    for (const entry of this.entries) if (entry.origin.runs.includes(run)) this.lose(entry);
  }

  private lose(entry: Entry): void {
    if (!this.entries.has(entry)) return;
    entry.dispose();
    // A moment later, so that a tracker which asks for a new object does not find the connection that is closing.
    queueMicrotask(() => entry.scope.contain('lost() of a tracker', () => entry.tracker.lost?.()));
  }
}
