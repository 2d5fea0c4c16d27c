import type { TimeEvent, TimeListener } from 'example.time.core.listener';
import { consoles } from 'penumbra-rcp';

/** It lies under renderer/, so it runs in the window and its events come over IPC. */
export class ConsoleListener implements TimeListener {
  private readonly output = consoles.get('Time');
  private source = '';

  initialize(source: string): void {
    this.source = source;
  }

  eventOccurred({ message }: TimeEvent): void {
    this.output.println(`Event from ${this.source}: ${message}`);
  }

  terminate(): void {
    this.output.println(`No longer listening to ${this.source}`);
  }
}
