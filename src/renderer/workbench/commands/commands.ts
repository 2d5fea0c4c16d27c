import { WORKBENCH } from '../../../protocol';
import { Cell } from '../cell';
import type { Workbench } from '../workbench';
import { changingCommands, fixedCommands } from './catalogue';
import { assignKeys, type Command, IS_MAC } from './command';
import { displayKey, keysOf } from './keys';

const MAX_RECENT = 5;

/** Runs commands, and keeps their keys, their menu entries and their problems up to date. */
export class Commands {
  readonly all = new Cell<readonly Command[]>([]);
  /** The ids of what was last picked in the palette, the latest first. */
  recent: readonly string[] = [];
  private fixed: readonly Command[] = [];
  private menuIsDue = false;

  constructor(private readonly workbench: Workbench) {}

  /** Needs the dock. */
  start(): void {
    const { contributed, perspectives, theme } = this.workbench;
    this.fixed = assignKeys(fixedCommands(this.workbench)).commands;
    for (const source of [...Object.values(contributed), perspectives.current, theme]) {
      source.subscribe(() => this.update());
    }
    this.update();
    // In the capturing phase, so that a key does the same in every view.
    addEventListener('keydown', (event) => this.press(event), true);
  }

  /** A failure is shown, and logged against the bundle that contributed the command. */
  run(id: string): void {
    const command = this.find(id);
    if (command) void this.workbench.attempt(command.element?.contributor ?? WORKBENCH, command.label, command.run);
  }

  pick(id: string): void {
    this.recent = [...new Set([id, ...this.recent])].slice(0, MAX_RECENT);
    this.run(id);
  }

  private find(id: string): Command | undefined {
    return this.all.get().find((command) => command.id === id);
  }

  private update(): void {
    const { commands, findings } = assignKeys(changingCommands(this.workbench), this.fixed);
    this.all.set([...this.fixed, ...commands]);
    this.workbench.context.api.problems.set('keys', findings);
    if (this.menuIsDue) return;
    this.menuIsDue = true;
    requestIdleCallback(() => this.sendMenu(), { timeout: 500 });
  }

  private sendMenu(): void {
    this.menuIsDue = false;
    const entries = this.all.get().flatMap(({ id, label, menu, section = '', key, checked, native }) => {
      return menu && !native ? { id, label, menu, section, key, checked } : [];
    });
    void this.workbench.context.desktop.setMenu(entries);
  }

  private press(event: KeyboardEvent): void {
    if (event.isComposing || event.getModifierState('AltGraph') || document.querySelector('dialog:modal')) return;
    const [command] = keysOf(event).flatMap((key) => this.all.get().find((each) => each.key === key) ?? []);
    if (!command || command.native) return;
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
