import { SourceMap } from 'node:module';
import { ancestorsOf } from '../../node-host/modules/resolve';
import { filesIn, originOf } from '../../node-host/modules/stacks';
import type { Program } from './program';

/** A position in a compiled script, as the window spells it in a stack trace. Main-side frames name their sources. */
const FRAME = /(?:penumbra-code:\/\/app\/)?(bundle-[0-9a-f]{20}\.js):(\d+):(\d+)/g;

interface Entry {
  readonly program: WeakRef<Program>;
  readonly bundle: string;
}

/** Knows every program that is still in use by its script's name, without keeping any alive. */
export class Scripts {
  private readonly entries = new Map<string, Entry>();
  /**
   * By folder: the bundle that its files belong to. This is kept after the bundle has stopped, since its code can still
   * throw then.
   */
  private readonly owners = new Map<string, string>();
  private readonly maps = new WeakMap<Program, SourceMap>();
  private readonly collected = new FinalizationRegistry<string>((name) => {
    if (!this.get(name)) this.entries.delete(name);
  });

  add(program: Program, bundle: string): void {
    this.owners.set(program.root, bundle);
    if (this.get(program.name) === program) return;
    this.entries.set(program.name, { program: new WeakRef(program), bundle });
    this.collected.register(program, program.name);
  }

  get(name: string): Program | undefined {
    return this.entries.get(name)?.program.deref();
  }

  /** The bundle of the innermost frame that belongs to one. */
  culpritOf(stack: string): string | undefined {
    const frames = stack.slice(Math.max(0, stack.indexOf('\n    at ')));
    const inWindow = Array.from(frames.matchAll(FRAME), ([, name = '']) => this.entries.get(name)?.bundle);
    const folders = filesIn(frames).flatMap((file) => [...ancestorsOf(file)]);
    return [...inWindow, ...folders.map((folder) => this.owners.get(folder))].find(Boolean);
  }

  /** Rewrites positions in compiled scripts as positions in their sources. */
  toSource(text: string): string {
    return text.replace(FRAME, (frame, name: string, line: string, column: string) => {
      const program = this.get(name);
      if (!program) return frame;
      const map = this.maps.get(program) ?? new SourceMap(JSON.parse(program.map));
      this.maps.set(program, map);
      const origin = originOf(map, Number(line), Number(column));
      return origin ? `${origin.file}:${origin.at}` : frame;
    });
  }
}
