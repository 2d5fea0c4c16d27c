import { SourceMap, type SourceMapping } from 'node:module';
import type { Program } from './program';

/** A position in a compiled script, as either process spells it in a stack trace. */
const FRAME = /(?:penumbra-code:\/\/app\/)?(bundle-[0-9a-f]{20}\.js):(\d+):(\d+)/g;

interface Entry {
  readonly program: WeakRef<Program>;
  readonly bundle: string;
}

/** Knows every program that is still in use by its script's name, without keeping any alive. */
export class Scripts {
  private readonly entries = new Map<string, Entry>();
  private readonly maps = new WeakMap<Program, SourceMap>();
  private readonly collected = new FinalizationRegistry<string>((name) => {
    if (!this.get(name)) this.entries.delete(name);
  });

  add(program: Program, bundle: string): void {
    if (this.get(program.name) === program) return;
    this.entries.set(program.name, { program: new WeakRef(program), bundle });
    this.collected.register(program, program.name);
  }

  get(name: string): Program | undefined {
    return this.entries.get(name)?.program.deref();
  }

  /** The bundle of the innermost frame that belongs to one. */
  culpritOf(stack: string): string | undefined {
    const frames = stack.slice(Math.max(0, stack.indexOf('\n    at '))).matchAll(FRAME);
    return Array.from(frames, ([, name = '']) => this.entries.get(name)?.bundle).find(Boolean);
  }

  /** Rewrites positions in compiled scripts as positions in their sources. */
  toSource(text: string): string {
    return text.replace(FRAME, (frame, name: string, line: string, column: string) => {
      const program = this.get(name);
      if (!program) return frame;
      const map = this.maps.get(program) ?? new SourceMap(JSON.parse(program.map));
      this.maps.set(program, map);
      const found = map.findEntry(Number(line) - 1, Number(column) - 1) as Partial<SourceMapping>;
      const { originalSource, originalLine = 0, originalColumn = 0, generatedLine } = found;
      const isMapped = originalSource && generatedLine === Number(line) - 1;
      return isMapped ? `${originalSource}:${originalLine + 1}:${originalColumn + 1}` : frame;
    });
  }
}
