import { createHook, executionAsyncResource } from 'node:async_hooks';
import type { HostId } from '../protocol';
import type { Caller, JobContext } from '../protocol/rpc';
import type { Owner } from '../host/scope';

/**
 * A run whose start is under way, or a host. A host stands for any of its runs, since we cannot know which run a
 * request from that host is for.
 */
export type Waiter = number | HostId;

interface Context {
  /** The id of the bundle whose code it is. Absent while the platform works on a bundle's behalf. */
  readonly bundle?: string;
  /** The run whose start set this work going. */
  readonly starting?: Waiter;
  /** The job that set this work going, in whichever process. */
  readonly caller?: Caller;
}

/** Knows whose code is running in a Node process, through every `await` and callback that the code sets up. */
export class Owners implements JobContext {
  private current?: Context;
  private readonly outer: (Context | undefined)[] = [];
  private readonly key = Symbol('owner');
  private readonly hook = createHook({
    init: (_id, _type, _trigger, resource) => {
      if (this.current) (resource as Record<symbol, Context>)[this.key] = this.current;
    },
    before: () => {
      this.outer.push(this.current);
      this.enter(this.contextOf(executionAsyncResource()));
    },
    after: () => this.enter(this.outer.pop()),
  }).enable();

  constructor(private readonly switched: (bundle: string | undefined) => void) {}

  get bundle(): string | undefined {
    return this.current?.bundle;
  }

  get starting(): Waiter | undefined {
    return this.current?.starting;
  }

  get caller(): Caller | undefined {
    return this.current?.caller;
  }

  /** The bundle whose code made a promise. */
  bundleOf(promise: object): string | undefined {
    return this.contextOf(promise)?.bundle;
  }

  runAs<Result>(owner: Owner | undefined, work: () => Result): Result {
    return owner?.id === this.bundle ? work() : this.within({ ...this.current, bundle: owner?.id }, work);
  }

  onBehalfOf<Result>(caller: Caller | undefined, work: () => Result): Result {
    return caller === this.caller ? work() : this.within({ ...this.current, caller }, work);
  }

  startingFor<Result>(starting: Waiter | undefined, work: () => Result): Result {
    return this.within(starting === undefined ? undefined : { starting }, work);
  }

  close(): void {
    this.hook.disable();
    this.enter(undefined);
  }

  private contextOf(resource: object): Context | undefined {
    return (resource as Record<symbol, Context | undefined>)[this.key];
  }

  private within<Result>(context: Context | undefined, work: () => Result): Result {
    const previous = this.current;
    this.enter(context);
    try {
      return work();
    } finally {
      this.enter(previous);
    }
  }

  private enter(context: Context | undefined): void {
    if (context?.bundle !== this.current?.bundle) {
      // Whatever a watcher schedules must belong to no bundle. If it belonged to this bundle, it would call the watcher
      // again without end.
      this.current = undefined;
      this.switched(context?.bundle);
    }
    this.current = context;
  }
}
