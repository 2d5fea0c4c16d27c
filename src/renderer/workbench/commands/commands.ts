import type { Actions, Log, Registry, Variables } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import { COMMANDS_POINT, MENUS_POINT } from '../../../protocol/commands';
import { displayKey, isTyping } from '../../../protocol/keys';
import type { UserKeys } from '../../../protocol/shell';
import { withSuggestion } from '../../../util/suggest';
import { IS_MAC } from '../../host/is-key';
import { Cell, type Changing } from '../cell';
import type { Command, Handler } from './command';
import type { CommandContext } from './context';
import { isFreeFor } from './fields';
import { Handlers, type Resolution } from './handlers';
import { Keymap } from './keymap';

const MAX_RECENT = 5;

interface Surroundings {
  readonly registry: Registry;
  readonly actions: Actions;
  readonly keys: UserKeys;
  readonly log: Pick<Log, 'warn'>;
  attempt(bundle: string, label: string, work: () => unknown): Promise<void>;
}

/** Every command there is, and the running of them. */
export class Commands {
  readonly all = new Cell<readonly Command[]>([]);
  /** Counts up whenever a command or a menu item may look different. */
  readonly revision = new Cell(0);
  readonly keymap: Keymap;
  /** The ids of what was last picked in the palette, the latest first. */
  recent: readonly string[] = [];
  private readonly sources: (() => readonly Command[])[] = [];
  private readonly handlers: Handlers;
  private readonly byId = new Map<string, Command>();

  constructor(
    readonly context: CommandContext,
    private readonly surroundings: Surroundings,
  ) {
    this.keymap = new Keymap(surroundings.keys, (message) => surroundings.log.warn(message));
    this.handlers = new Handlers(context, surroundings.actions);
    this.keymap.changes.subscribe(() => this.update());
    context.subscribe(() => this.revise());
    surroundings.registry.onChange(() => this.revise(), MENUS_POINT);
    addEventListener('focusin', () => {
      this.handlers.noteFocus();
      this.revise();
    });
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
    this.handlers.own.push([id, handler]);
    for (const source of follows) source.subscribe(() => this.revise());
  }

  /** Has conditions evaluated again. */
  revise(): void {
    this.handlers.prune();
    this.revision.set(this.revision.get() + 1);
  }

  find(id: string): Command | undefined {
    return this.byId.get(id);
  }

  resolve(command: Command, part = this.context.part): Resolution {
    return this.handlers.resolve(command, part);
  }

  /** For the user. A failure is shown, and logged against the bundle that handled the command. */
  run(id: string, variables: Variables = {}, part = this.context.part): void {
    const command = this.find(id);
    if (!command) return;
    const { enabled, bundle, run } = this.resolve(command, part);
    if (enabled) void this.surroundings.attempt(bundle, command.label, () => run(variables));
  }

  /** For code. A failure is the caller's. */
  async execute(id: string, variables: Variables): Promise<void> {
    const command = this.find(id);
    if (!command) throw new Error(withSuggestion(`There is no command "${id}".`, id, this.byId.keys()));
    const { enabled, run } = this.resolve(command);
    if (!enabled) throw new Error(`The command "${id}" is disabled in the current context.`);
    await run(variables);
  }

  pick(id: string): void {
    this.recent = [...new Set([id, ...this.recent])].slice(0, MAX_RECENT);
    this.run(id);
  }

  private update(): void {
    const { byId, keymap } = this;
    const { registry } = this.surroundings;
    byId.clear();
    for (const command of this.sources.flatMap((read) => read())) {
      if (!byId.has(command.id)) byId.set(command.id, command);
    }
    const declared = registry.getConfigurationElementsFor(COMMANDS_POINT);
    this.handlers.declare(declared.filter(({ name }) => name === 'handler'));
    keymap.update(byId, [...declared, ...registry.getConfigurationElementsFor(`${WORKBENCH}.views`)]);
    this.all.set(Array.from(byId.values(), (command) => ({ ...command, key: keymap.keyOf(command) })));
    this.revise();
  }

  /** A key whose command is disabled goes on to the view. */
  private press(event: KeyboardEvent): void {
    if (document.querySelector('dialog:modal, .wb-menus')) return;
    for (const { command: id, key, when } of this.keymap.candidatesFor(event)) {
      const command = this.find(id);
      if (!command || !this.context.holds(when) || (isTyping(key) && !isFreeFor(key))) continue;
      const { enabled, native } = this.resolve(command);
      if (native) return;
      // Left alone, the key would undo in the text field what the handler has nothing to undo of.
      if (!enabled && !command.native) continue;
      event.preventDefault();
      event.stopPropagation();
      if (!event.repeat || !command.element) this.run(id);
      return;
    }
  }
}

/** A command's key as the system would print it. */
export function keyOf(commands: readonly Command[], id: string): string | undefined {
  const key = commands.find((command) => command.id === id)?.key;
  return key && displayKey(key, IS_MAC);
}
