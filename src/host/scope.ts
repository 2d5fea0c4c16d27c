import type { Disposable } from '../api';
import { isThenable, withDeadline } from '../util/async';
import type { Emitter } from '../util/emitter';
import type { Logger } from './log';

/** How long each step of stopping a bundle may take before it is given up on. */
export const STOP_LIMIT_MS = 3000;

/** Whose code is running. */
export interface Owner {
  readonly run: number;
  readonly id: string;
}

export interface Resource {
  readonly kind: string;
  readonly name: string;
  /** Hears that the bundle is about to stop, while all that it may call is still there. Must not throw. */
  forewarn?(): void;
  /** Winds the resource down in good order. The bundle's timers and modules still work meanwhile. */
  finish?(): unknown;
  /** Lets go of it at once. Must not throw. */
  release?(): void;
}

export interface Supervisor {
  runAs<Result>(owner: Owner, work: () => Result): Result;
  readonly log: Logger;
}

/** Everything that one run of a bundle owns in one process. */
export class Scope {
  state: 'open' | 'closing' | 'closed' = 'open';
  /** Whether the activator's `start()` is under way in this process. */
  isStarting = false;
  readonly resources = new Set<Resource>();
  private closing?: Promise<void>;

  constructor(
    readonly owner: Owner,
    private readonly supervisor: Supervisor,
  ) {}

  /**
   * Takes ownership of a resource. Returns a function that gives up the ownership without releasing the resource. If
   * the scope is already closed, the resource is released at once.
   */
  own(resource: Resource): () => void {
    if (this.state === 'closed') void this.finish(resource).then(() => resource.release?.());
    else this.resources.add(resource);
    return () => void this.resources.delete(resource);
  }

  /** Runs the bundle's code. Errors are the caller's. */
  enter<Result>(work: () => Result): Result {
    return this.supervisor.runAs(this.owner, work);
  }

  /** Runs the bundle's code where no caller could handle an error, and logs a throw or a rejection against it. */
  contain(what: string, work: () => unknown): void {
    if (this.state === 'closed') return;
    try {
      const result = this.enter(work);
      if (isThenable(result)) result.then(undefined, (error) => this.blame(`${what} failed`, error));
    } catch (error) {
      this.blame(`${what} failed`, error);
    }
  }

  blame(message: string, error?: unknown): void {
    this.supervisor.log('error', this.owner.id, message, error);
  }

  warn(message: string): void {
    this.supervisor.log('warning', this.owner.id, message);
  }

  /**
   * Subscribes the bundle to one of the platform's events. The listener is called a moment after the event, and so
   * never in the middle of a change.
   */
  listen<Value>(name: string, emitter: Pick<Emitter<Value>, 'on'>, listener: (value: Value) => unknown): Disposable {
    const resource: Resource = {
      kind: 'listener',
      name,
      release: emitter.on((value) =>
        queueMicrotask(() => this.resources.has(resource) && this.contain(`A ${name} listener`, () => listener(value))),
      ),
    };
    const disown = this.own(resource);
    return {
      dispose: () => {
        disown();
        resource.release?.();
      },
    };
  }

  forewarn(): void {
    for (const resource of Array.from(this.resources)) if (this.resources.has(resource)) resource.forewarn?.();
  }

  close(): Promise<void> {
    this.closing ??= this.windDown();
    return this.closing;
  }

  private async windDown(): Promise<void> {
    this.state = 'closing';
    const first = new Set([...this.resources].reverse());
    await Promise.all([...first].map((resource) => this.finish(resource)));
    this.state = 'closed';
    for (const resource of [...this.resources].reverse()) {
      if (!first.has(resource)) void this.finish(resource);
      resource.release?.();
    }
    this.resources.clear();
  }

  private async finish(resource: Resource): Promise<void> {
    if (!resource.finish) return;
    try {
      const finished = this.enter(() => resource.finish?.());
      await withDeadline(finished, STOP_LIMIT_MS, 'it');
    } catch (error) {
      this.blame(`The ${resource.kind} "${resource.name}" was given up on when its bundle stopped`, error);
    }
  }
}
