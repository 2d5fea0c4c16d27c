import type { Problems } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import type { Desktop } from '../../../protocol/shell';
import { Cell, type Changing } from '../cell';
import { assignKeys, type Command, type Handler, IS_MAC } from './command';
import { CommandContext } from './context';
import { displayKey, keysOf } from './keys';

const MAX_RECENT = 5;

interface Surroundings {
  readonly problems: Pick<Problems, 'set'>;
  readonly desktop: Pick<Desktop, 'setMenu'>;
  attempt(bundle: string, label: string, work: () => unknown): Promise<void>;
}

/** Runs commands, and keeps their keys, their menu entries and their problems up to date. */
export class Commands {
  readonly all = new Cell<readonly Command[]>([]);
  readonly context = new CommandContext();
  /** The ids of what was last picked in the palette, the latest first. */
  recent: readonly string[] = [];
  private readonly sources: (() => readonly Command[])[] = [];
  private readonly handlers: (readonly [id: string, Handler])[] = [];
  private menuIsDue = false;

  constructor(private readonly surroundings: Surroundings) {
    // In the capturing phase, so that a key does the same in every view.
    addEventListener('keydown', (event) => this.press(event), true);
  }

  /** Adds the commands that `read` gives, and reads them again whenever one of `follows` changes. */
  add(read: () => readonly Command[], ...follows: readonly Changing[]): void {
    this.sources.push(read);
    for (const source of follows) source.subscribe(() => this.update());
    this.update();
  }

  /** Gives a command another handler. Its state is asked for again whenever one of `follows` changes. */
  handle(id: string, handler: Handler, ...follows: readonly Changing[]): void {
    this.handlers.push([id, handler]);
    for (const source of follows) source.subscribe(() => this.update());
  }

  /** A failure is shown, and logged against the bundle that contributed the command. */
  run(id: string): void {
    const command = this.find(id);
    if (!command) return;
    const handler = this.handlerOf(command);
    if (handler.isEnabled?.() === false) return;
    void this.surroundings.attempt(command.element?.contributor ?? WORKBENCH, command.label, () => handler.run());
  }

  pick(id: string): void {
    this.recent = [...new Set([id, ...this.recent])].slice(0, MAX_RECENT);
    this.run(id);
  }

  private find(id: string): Command | undefined {
    return this.all.get().find((command) => command.id === id);
  }

  private handlerOf(command: Command): Command | Handler {
    return this.handlers.findLast(([id, handler]) => id === command.id && handler.isActive())?.[1] ?? command;
  }

  private update(): void {
    const { commands, findings } = assignKeys(this.sources.flatMap((read) => read()));
    this.all.set(commands);
    this.surroundings.problems.set('keys', findings);
    if (this.menuIsDue) return;
    this.menuIsDue = true;
    requestIdleCallback(() => this.sendMenu(), { timeout: 500 });
  }

  private sendMenu(): void {
    this.menuIsDue = false;
    const entries = this.all.get().flatMap(({ id, label, menu, section = '', key, checked, native }) => {
      return menu && !native ? { id, label, menu, section, key, checked } : [];
    });
    void this.surroundings.desktop.setMenu(entries);
  }

  private press(event: KeyboardEvent): void {
    if (event.isComposing || event.getModifierState('AltGraph') || document.querySelector('dialog:modal')) return;
    const [command] = keysOf(event).flatMap((key) => this.all.get().find((each) => each.key === key) ?? []);
    if (!command || this.handlerOf(command) === (command.native && command)) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat || !command.element) this.run(command.id);
  }
}

/** A command's key as the system would print it. */
export function keyOf(commands: readonly Command[], id: string): string | undefined {
  const key = commands.find((command) => command.id === id)?.key;
  return key && displayKey(key, IS_MAC);
}
