type Method = (...args: never[]) => unknown;

/** The methods of a listener interface that carry events. */
export type EventName<Listener> = Exclude<
  { [Name in keyof Listener]-?: NonNullable<Listener[Name]> extends Method ? Name : never }[keyof Listener],
  'initialize' | 'terminate'
> &
  string;

type ArgumentsOf<Member> = NonNullable<Member> extends (...args: infer Arguments) => unknown ? Arguments : never;
type ResultOf<Member> = NonNullable<Member> extends (...args: never[]) => infer Result ? Awaited<Result> : never;

/** One listener's result for one event, or its error. */
export type Answer<Value> =
  | { readonly bundle: string; readonly status: 'ok'; readonly value: Value }
  | { readonly bundle: string; readonly status: 'error'; readonly error: unknown };

export interface BroadcasterOptions {
  /** The attribute that names the listener's class. The default is `class`. */
  readonly attribute?: string;
  /**
   * How many milliseconds one call to a listener may take. After that, the listener is reported and not waited for. The
   * default is 5,000.
   */
  readonly timeoutMs?: number;
}

/**
 * Sends to every listener contributed to a point. Each sees its constructor, `initialize(source)`, the events in
 * order, and `terminate()` once. A listener that fails is logged against its bundle and holds up no other.
 */
export interface BroadcasterInstance<Listener> {
  /** Creates the listeners, and from now on follows the bundles that come and go. */
  open(source?: unknown): void;
  /** Queues an event and returns at once. Plain data is copied, so the caller may reuse it. */
  send<Name extends EventName<Listener>>(name: Name, ...args: ArgumentsOf<Listener[Name]>): void;
  /** Sends an event and gathers the contributed listeners' answers, in the registry's order. */
  collect<Name extends EventName<Listener>>(
    name: Name,
    ...args: ArgumentsOf<Listener[Name]>
  ): Promise<Answer<ResultOf<Listener[Name]>>[]>;
  /** Resolves when what was sent so far has reached every listener that still answers. */
  flush(): Promise<void>;
  /** Delivers what is queued, then terminates the listeners. The broadcaster can be opened again. */
  terminate(): Promise<void>;
  /** How many deliveries were given up because a listener's queue was full or its window went away. */
  readonly dropped: number;
}

export interface BroadcasterConstructor {
  new <Listener>(point: string, options?: BroadcasterOptions): BroadcasterInstance<Listener>;
}
