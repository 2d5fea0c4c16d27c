import type { TimeEvent, TimeListener } from 'example.time.core.listener';

/** Copy this bundle's folder into plugins/ while the application runs, edit it, and delete it again. */
export class Counter implements TimeListener {
  private source = '';
  private count = 0;

  initialize(source: string): void {
    this.source = source;
    console.log(`Counter: listening to ${source}`);
  }

  eventOccurred({ at }: TimeEvent): void {
    console.log(`Counter: event ${++this.count} from ${this.source}, sent at ${new Date(at).toLocaleTimeString()}`);
  }

  terminate(): void {
    console.log(`Counter: terminated after ${this.count} ${this.count === 1 ? 'event' : 'events'}`);
  }
}
