import type { TimeEvent } from 'example.time.core.listener';

const ZONES = ['America/New_York', 'Europe/London', 'Asia/Tokyo'];

/** Gives the time of day at `at` in a few zones, or in the one that `zone` names. */
export class Convert {
  run({ at = Date.now(), zone }: Partial<TimeEvent> & { zone?: string }): Record<string, string> {
    const timeIn = (timeZone: string): string => new Date(Number(at)).toLocaleTimeString('en-GB', { timeZone });
    return Object.fromEntries((zone ? [zone] : ZONES).map((name) => [name, timeIn(name)]));
  }
}
