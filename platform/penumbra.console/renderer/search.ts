import { type ConsoleLine, messages } from 'penumbra-rcp';
import { stripEscapes } from './ansi';
import { findMatches, type Matches } from './pattern';

export interface Found {
  readonly lines: readonly ConsoleLine[];
  readonly matches: Pick<WeakMap<ConsoleLine, Matches | undefined>, 'get'>;
}

const PATIENCE_MS = 5000;
const SOURCE = `const find = ${findMatches};
onmessage = ({ data: [pattern, texts] }) => postMessage(texts.map((text) => find(pattern, text)));`;

/**
 * Matches one pattern against changing lines, each line once. It works on a thread of its own, because a regular
 * expression can take years and only a thread can be stopped.
 */
export class Search {
  private readonly url = URL.createObjectURL(new Blob([SOURCE], { type: 'text/javascript' }));
  private readonly worker = new Worker(this.url);
  private readonly matches = new WeakMap<ConsoleLine, Matches | undefined>();
  private latest: readonly ConsoleLine[] = [];
  private state: 'idle' | 'busy' | 'stopped' = 'idle';
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly pattern: RegExp,
    private readonly show: (found: Found) => void,
    private readonly fail: (reason: string) => void,
  ) {
    this.worker.onerror = ({ message }) => this.giveUp(message || messages.get('filter.failed'));
  }

  update(lines: readonly ConsoleLine[]): void {
    this.latest = lines;
    if (this.state !== 'idle') return;
    this.state = 'busy';
    const fresh = lines.filter((line) => !this.matches.has(line));
    this.timer = setTimeout(() => this.giveUp(messages.get('filter.slow')), PATIENCE_MS);
    this.worker.onmessage = ({ data }: MessageEvent<(Matches | undefined)[]>) => {
      clearTimeout(this.timer);
      for (const [index, line] of fresh.entries()) this.matches.set(line, data[index]);
      this.state = 'idle';
      this.show({ lines: lines.filter((line) => this.matches.get(line)), matches: this.matches });
      if (this.latest !== lines) this.update(this.latest);
    };
    this.worker.postMessage([this.pattern, fresh.map(({ text }) => stripEscapes(text))]);
  }

  stop(): void {
    this.state = 'stopped';
    clearTimeout(this.timer);
    this.worker.terminate();
    URL.revokeObjectURL(this.url);
  }

  private giveUp(reason: string): void {
    this.stop();
    this.fail(reason);
  }
}
