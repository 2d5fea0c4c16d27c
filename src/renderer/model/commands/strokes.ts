import { WORKBENCH } from '../../../protocol';
import type { Claim } from '../../../protocol/bindings';
import { firstStroke, isTyping } from '../../../protocol/keys';
import type { ClaimedKeys } from '../../../protocol/windows';
import { Cell, type Readable } from '../cell';
import type { Command } from './command';
import type { Commands } from './commands';

/** A key of two strokes that is half pressed, or whose second stroke has led nowhere. */
export interface Unfinished {
  readonly kind: 'waiting' | 'unbound';
  readonly key: string;
}

export interface Press {
  /** What `keysOf` makes of it. */
  readonly meanings: readonly string[];
  readonly isRepeat: boolean;
  /** Whether a key that could be typed is of no use to the control that has the keyboard. */
  isFree(key: string): boolean;
}

const ZOOMING = ['zoomIn', 'zoomOut', 'resetZoom'].map((name) => `${WORKBENCH}.${name}`);

/** Turns presses into commands. */
export class Strokes {
  private readonly state = new Cell<Unfinished | undefined>(undefined);
  readonly unfinished: Readable<Unfinished | undefined> = this.state;

  constructor(private readonly commands: Pick<Commands, 'context' | 'find' | 'keymap' | 'resolve' | 'run'>) {}

  /** Says whether the press was taken. If not, it goes on to the view, as it does if its command is disabled. */
  press({ meanings, isRepeat, isFree }: Press): boolean {
    if (meanings.length === 0) return false;
    const before = this.unfinished.get();
    if (before?.kind === 'waiting') {
      if (!isRepeat) this.finish(before.key, meanings);
      return true;
    }
    this.cancel();
    const found = this.findFirst(meanings, isFree);
    if (!found) return false;
    const { key, command } = found;
    if (firstStroke(key) !== key) this.state.set({ kind: 'waiting', key: firstStroke(key) });
    else if (!isRepeat || !command.element) this.commands.run(command.id);
    return true;
  }

  /**
   * Zooms if a press that nothing else has handled is a zoom key. The native menu cannot do that alone, since it knows
   * each zoom key at only one position on the keyboard.
   */
  zoom(meanings: readonly string[]): boolean {
    const id = this.zoomingAt(meanings);
    if (id) this.commands.run(id);
    return id !== undefined;
  }

  cancel(): void {
    this.state.set(undefined);
  }

  /** The strokes that a framed page should not get now. It keeps what can be typed, and the keys for editing. */
  claimFromFrame(): ClaimedKeys {
    if (this.unfinished.get()?.kind === 'waiting') return 'all';
    return this.commands.keymap.firstStrokes.filter((stroke) => {
      const found = this.findFirst([stroke], () => false);
      return found ? !found.command.native : this.zoomingAt([stroke]);
    });
  }

  private findFirst(
    meanings: readonly string[],
    isFree: Press['isFree'],
  ): { key: string; command: Command } | undefined {
    const { commands } = this;
    for (const { command: id, key } of this.bindingsFor(meanings)) {
      const command = commands.find(id);
      if (!command || (isTyping(key) && !isFree(firstStroke(key)))) continue;
      const { enabled, native } = commands.resolve(command);
      if (native) return undefined;
      // A native command takes its key even while disabled. Otherwise the browser would undo in the text field when the
      // handler has nothing to undo.
      if (enabled || command.native) return { key, command };
    }
    return undefined;
  }

  private finish(first: string, meanings: readonly string[]): void {
    const { commands } = this;
    const keys = meanings.map((second) => `${first} ${second}`);
    const command = this.bindingsFor(keys)
      .flatMap(({ key, command: id }) => (key !== first && commands.find(id)) || [])
      .find((each) => commands.resolve(each).enabled);
    this.state.set(command || meanings.includes('Escape') ? undefined : { kind: 'unbound', key: keys[0] ?? first });
    if (command) commands.run(command.id);
  }

  private zoomingAt(meanings: readonly string[]): string | undefined {
    return this.bindingsFor(meanings).find(({ command }) => ZOOMING.includes(command))?.command;
  }

  private bindingsFor(keys: readonly string[]): Claim[] {
    const { keymap, context } = this.commands;
    return keys.flatMap((key) => keymap.bindingsAt(key)).filter(({ when }) => context.holds(when));
  }
}
