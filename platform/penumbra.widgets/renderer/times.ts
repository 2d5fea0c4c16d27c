/**
 * Formats times without `Intl`, whose first use is slow, since the Console shows times at launch. So each language has
 * a text that gives the order of the parts.
 */
import { messages } from 'penumbra-rcp';

/** Local time on a 24-hour clock, such as `18:04:05`. */
export function timeOfDay(at: number): string {
  const date = new Date(at);
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map(twoDigits).join(':');
}

/** Local date and time, such as `2026-12-20 18:04:05` in English and `20.12.2026, 18:04:05` in German. */
export function dateAndTime(at: number): string {
  const date = new Date(at);
  return messages.get('dateAndTime', {
    year: String(date.getFullYear()),
    month: twoDigits(date.getMonth() + 1),
    day: twoDigits(date.getDate()),
    time: timeOfDay(at),
  });
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}
