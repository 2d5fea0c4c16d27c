import type { ConsoleLine, ConsolePage } from '../../api';
import type { ConsoleWrite } from '../../protocol';
import { overwrite } from './overwrite';

/** What all consoles keep together. Beyond either limit, the oldest lines go. */
export const CONSOLE_LIMIT = { lines: 20_000, characters: 8_000_000 };
const PAGE_LIMIT = { lines: 2000, characters: 500_000 };
const MOST_NAMES = 1000;

/** The lines of every console, oldest first. It fills whether or not a view shows it. */
export class ConsoleStore {
  /** The lines before `head` have been dropped, and are cut off in bulk. */
  private lines: ConsoleLine[] = [];
  private head = 0;
  private characters = 0;
  private sequence = 0;
  private epoch = 0;
  private dropped = { lines: 0, characters: 0 };
  private readonly names = new Set<string>();

  constructor(private readonly changed: () => void) {}

  write({ console, stream, bundle, text }: ConsoleWrite): void {
    const at = Date.now();
    if (this.names.size < MOST_NAMES) this.names.add(console);
    for (const whole of text.includes('\n') ? text.split(/\r?\n/) : [text]) {
      const kept = overwrite(whole.slice(0, CONSOLE_LIMIT.characters)).slice(0, CONSOLE_LIMIT.characters);
      this.dropped.characters += Math.max(0, whole.length - CONSOLE_LIMIT.characters);
      this.characters += kept.length;
      this.lines.push({ sequence: ++this.sequence, at, console, stream, bundle, text: kept });
      this.trim();
    }
    this.changed();
  }

  read(after: number): ConsolePage {
    const start = this.indexAfter(after);
    let end = start;
    for (let size = 0; end < this.lines.length && end - start < PAGE_LIMIT.lines && size < PAGE_LIMIT.characters;) {
      size += this.lines[end++]?.text.length ?? 0;
    }
    return {
      lines: this.lines.slice(start, end),
      more: end < this.lines.length,
      first: this.lines[this.head]?.sequence ?? this.sequence + 1,
      epoch: this.epoch,
      dropped: { ...this.dropped },
      names: [...this.names],
    };
  }

  clear(name?: string): void {
    this.lines = name === undefined ? [] : this.lines.slice(this.head).filter((line) => line.console !== name);
    this.head = 0;
    this.characters = this.lines.reduce((sum, { text }) => sum + text.length, 0);
    if (name === undefined) this.dropped = { lines: 0, characters: 0 };
    this.epoch++;
    this.changed();
  }

  private trim(): void {
    let freed = 0;
    while (this.lines.length - this.head > CONSOLE_LIMIT.lines || this.characters > CONSOLE_LIMIT.characters) {
      const length = this.lines[this.head++]?.text.length ?? 0;
      this.characters -= length;
      this.dropped.lines++;
      this.dropped.characters += length;
      freed += length;
    }
    if (this.head >= PAGE_LIMIT.lines || freed > PAGE_LIMIT.characters / PAGE_LIMIT.lines) {
      this.lines.splice(0, this.head);
      this.head = 0;
    }
  }

  private indexAfter(sequence: number): number {
    let [low, high] = [this.head, this.lines.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.lines[middle]?.sequence ?? 0) <= sequence) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
