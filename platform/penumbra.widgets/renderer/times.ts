import { messages } from 'penumbra-rcp';

let withDate: Intl.DateTimeFormat | undefined;

/** Local time on a 24-hour clock, such as `18:04:05`. The Console needs it at launch, so it avoids the slow start of `Intl`. */
export function timeOfDay(at: number): string {
  const date = new Date(at);
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => String(part).padStart(2, '0')).join(':');
}

/** Local date and time as the user's language writes them, such as `20.12.2026, 18:04:05` in German. */
export function dateAndTime(at: number): string {
  withDate ??= new Intl.DateTimeFormat(messages.locale, {
    year: 'numeric',
    month: '2-digit',
    day: '2-digit',
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    hourCycle: 'h23',
  });
  return withDate.format(at);
}
