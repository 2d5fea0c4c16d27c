export const LISTENER_POINT = 'example.time.core.listener';

export interface TimeEvent {
  /** Milliseconds since the epoch. */
  readonly at: number;
  readonly message: string;
}

export interface TimeListener {
  /** `source` is the name of the job that sends the events. */
  initialize(source: string): void | Promise<void>;
  eventOccurred(event: TimeEvent): void | Promise<void>;
  terminate(): void | Promise<void>;
}
