/**
 * A small file for each process that names the bundle whose code is running, and is blank in between. A process that
 * hangs or crashes in a bundle's code leaves that name behind; one that is killed at rest leaves none.
 */
import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { isAlive } from '../disk/lock';

const FORMAT = 1;
/**
 * A bundle that has recently run for this long counts as busy. An ordinary kill is then likely to find its code
 * running, without any fault of the bundle's.
 */
const BUSY = { ms: 50, withinMs: 2000 };
/** The clock may have been corrected since the machine was started. */
const BOOT_TOLERANCE_S = 30;

export interface Crash {
  readonly bundle: string;
  readonly wasBusy: boolean;
}

export class CrashMarker {
  private readonly file: string;
  private readonly descriptor: number;
  private readonly heading = `${FORMAT} ${bootTime()} `;
  private readonly loads = new Map<string, { since: number; ms: number }>();
  private running?: { readonly load: { ms: number }; readonly since: number; readonly isBusy: boolean };
  private written = '';
  private blanking?: NodeJS.Immediate;

  constructor(folder: string) {
    mkdirSync(folder, { recursive: true });
    this.file = join(folder, String(process.pid));
    this.descriptor = openSync(this.file, 'w');
  }

  mark(bundle: string | undefined): void {
    const now = performance.now();
    const previous = this.running;
    if (previous) previous.load.ms += now - previous.since;
    this.running = undefined;
    if (bundle !== undefined) {
      let load = this.loads.get(bundle);
      if (!load || now - load.since > BUSY.withinMs) {
        // Earlier work still counts towards the load, with less weight.
        load = { since: now, ms: load ? (load.ms * BUSY.withinMs) / (2 * (now - load.since)) : 0 };
        this.loads.set(bundle, load);
      }
      this.running = { load, since: now, isBusy: load.ms > BUSY.ms };
      this.write(`${this.running.isBusy ? 'busy' : 'idle'} ${bundle}`);
    } else if (!previous?.isBusy) this.write('');
    // Blank the file a moment later. Writing it around each of a million awaits would cost more than the awaits
    // themselves.
    else this.blanking ??= setImmediate(() => this.blank());
  }

  close(): void {
    clearImmediate(this.blanking);
    closeSync(this.descriptor);
    rmSync(this.file, { force: true });
  }

  private blank(): void {
    this.blanking = undefined;
    if (!this.running) this.write('');
  }

  private write(text: string): void {
    if (text === this.written) return;
    this.written = text;
    try {
      writeSync(this.descriptor, `${this.heading}${text}\n`, 0);
    } catch {
      // A full disk is reported by the stores, and must not keep plug-ins from running.
    }
  }
}

/** Takes in the markers of processes that have ended. A marker from before a power cut may be stale, and is ignored. */
export function collectCrashes(folder: string): Crash[] {
  mkdirSync(folder, { recursive: true });
  return readdirSync(folder)
    .filter((name) => /^\d+$/.test(name) && (Number(name) === process.pid || !isAlive(Number(name))))
    .flatMap((name) => {
      const [line = ''] = readFileSync(join(folder, name), 'utf8').split('\n');
      rmSync(join(folder, name));
      const [format, booted, load, bundle] = line.split(' ');
      const isValid = Number(format) === FORMAT && Math.abs(Number(booted) - bootTime()) < BOOT_TOLERANCE_S;
      return isValid && bundle ? [{ bundle, wasBusy: load === 'busy' }] : [];
    });
}

function bootTime(): number {
  return Math.round(Date.now() / 1000 - uptime());
}
