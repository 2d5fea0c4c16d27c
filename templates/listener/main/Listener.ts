import type { TimeEvent, TimeListener } from 'example.time.core.listener';

/** Runs in the main process. Move this file to renderer/, and it runs in the window. */
export class Listener implements TimeListener {
  initialize(source: string): void {
    console.log(`__NAME__ listens to ${source}`);
  }

  eventOccurred(event: TimeEvent): void {
    console.log(`__NAME__ heard: ${event.message}`);
  }

  terminate(): void {
    console.log('__NAME__ has stopped listening');
  }
}
