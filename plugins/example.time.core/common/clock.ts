/** Core's way of telling the time. Other bundles import it and call it directly. */
export class CoreClock {
  /** Local time, such as `2026-12-20 18:04:05`. */
  format(at: number = Date.now()): string {
    const local = new Date(at - new Date(at).getTimezoneOffset() * 60_000);
    return local.toISOString().slice(0, 19).replace('T', ' ');
  }
}
