import type { TimeEvent, TimeListener } from 'example.time.core.listener';

/** Writes to standard output itself: with a window open, `console.log` would go to the Console view. */
export class TerminalListener implements TimeListener {
  private source = '';

  initialize(source: string): void {
    this.source = source;
  }

  eventOccurred({ message }: TimeEvent): void {
    process.stdout.write(`Event from ${this.source}: ${message}\n`);
  }

  terminate(): void {
    process.stdout.write(`No longer listening to ${this.source}\n`);
  }
}
