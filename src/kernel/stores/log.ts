import type { LogEntry, Severity } from '../../api';
import { Emitter } from '../../util/emitter';
import type { ErrorData } from '../../util/errors';
import type { Scripts } from '../compiler/stacks';

/** Who is named when no bundle is at fault. */
export const PLATFORM = 'penumbra';

const MOST_ENTRIES = 1000;
const MOST_CHARACTERS = 10_000;
/** A listener that throws on every event of a flood would otherwise crowd out everything else. */
const REPEATS = { shown: 10, withinMs: 1000 };

type Draft = Omit<LogEntry, 'sequence' | 'at'>;

/** The latest entries, with stacks that point at the bundles' sources. */
export class LogStore {
  readonly added = new Emitter<LogEntry>();
  private entries: LogEntry[] = [];
  private sequence = 0;
  private readonly recent = new Map<string, { draft: Draft; count: number }>();

  constructor(
    private readonly scripts: Scripts,
    private readonly changed: () => void,
  ) {}

  write(severity: Severity, bundle: string | undefined, text: string, error?: ErrorData): void {
    const message = (error ? `${text}: ${error.message}` : text).slice(0, MOST_CHARACTERS);
    const draft = { severity, message, bundle: bundle ?? this.scripts.culpritOf(error?.stack ?? '') ?? PLATFORM };
    if (this.isRepeat(draft)) return;
    const stack = error?.stack && this.scripts.toSource(describe(error).slice(0, MOST_CHARACTERS));
    this.add({ ...draft, stack });
  }

  read(): LogEntry[] {
    return [...this.entries];
  }

  clear(): void {
    this.entries = [];
    this.changed();
  }

  /** Says how many repeats were left out since the last time. */
  summarize(): void {
    const repeated = [...this.recent.values()].filter(({ count }) => count > REPEATS.shown);
    this.recent.clear();
    for (const { draft, count } of repeated) {
      this.add({ ...draft, message: `${draft.message} (${count - REPEATS.shown} more times)` });
    }
  }

  private isRepeat(draft: Draft): boolean {
    if (this.recent.size === 0) setTimeout(() => this.summarize(), REPEATS.withinMs);
    const key = `${draft.bundle} ${draft.message}`;
    const seen = this.recent.get(key) ?? { draft, count: 0 };
    if (this.recent.size < MOST_ENTRIES) this.recent.set(key, seen);
    return ++seen.count > REPEATS.shown;
  }

  private add(draft: Draft): void {
    const entry = { ...draft, sequence: ++this.sequence, at: Date.now() };
    if (this.entries.push(entry) > MOST_ENTRIES) this.entries.shift();
    this.added.emit(entry);
    this.changed();
  }
}

function describe({ name, message, stack = `${name}: ${message}`, cause }: ErrorData): string {
  return cause ? `${stack}\nCaused by: ${describe(cause)}` : stack;
}

export function formatEntry({ severity, bundle, message, stack }: LogEntry): string {
  return `${severity} ${bundle}: ${message}${stack ? `\n${stack.replace(/^/gm, '  ')}` : ''}`;
}
