import type { Log, Registry, Variables } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import { COMMANDS_POINT, MENUS_POINT } from '../../../protocol/commands';
import { displayKey } from '../../../protocol/keys';
import type { UserKeys } from '../../../protocol/shell';
import { withSuggestion } from '../../../util/suggest';
import type { Branding } from '../branding';
import { Cell, type Changing, type Readable } from '../cell';
import { IS_MAC } from '../platform';
import type { Command, Handler } from './command';
import type { CommandContext } from './context';
import type { Handlers, Resolution } from './handlers';
import { Keymap } from './keymap';

const MAX_RECENT = 5;

interface Dependencies {
  readonly registry: Registry;
  readonly handlers: Handlers;
  readonly keys: UserKeys;
  readonly hidden: Branding['hidden'];
  readonly log: Pick<Log, 'warn'>;
  attempt(bundle: string, label: string, work: () => unknown): Promise<void>;
}

/** Every command there is, and the running of them. */
export class Commands {
  private readonly listed = new Cell<readonly Command[]>([]);
  private readonly revisions = new Cell(0);
  readonly all: Readable<readonly Command[]> = this.listed;
  /** Counts up whenever a command or a menu item may look different. */
  readonly revision: Readable<number> = this.revisions;
  readonly keymap: Keymap;
  /** The ids of what was last picked in the palette, the latest first. */
  recent: readonly string[] = [];
  private readonly sources: (() => readonly Command[])[] = [];
  private readonly byId = new Map<string, Command>();

  constructor(
    readonly context: CommandContext,
    private readonly deps: Dependencies,
  ) {
    this.keymap = new Keymap(deps.keys, (message) => deps.log.warn(message));
    this.keymap.changes.subscribe(() => this.update());
    deps.hidden.subscribe(() => this.update());
    context.changed.on(() => this.revise());
    deps.registry.onChange(() => this.revise(), MENUS_POINT);
  }

  /** Adds the commands that `read` gives, and reads them again whenever one of `follows` changes. */
  add(read: () => readonly Command[], ...follows: readonly Changing[]): void {
    this.sources.push(read);
    for (const source of follows) source.subscribe(() => this.update());
    this.update();
  }

  /** Gives a command another handler. */
  handle(id: string, handler: Handler): void {
    this.deps.handlers.own.push([id, handler]);
  }

  /** Tells menus and toolbars to evaluate their conditions again. */
  revise(): void {
    this.revisions.set(this.revision.get() + 1);
  }

  find(id: string): Command | undefined {
    return this.byId.get(id);
  }

  resolve(command: Command, part = this.context.part): Resolution {
    return this.deps.handlers.resolve(command, part);
  }

  /** Runs a command for the user. A failure is shown, and logged against the bundle that handled the command. */
  run(id: string, variables: Variables = {}, part = this.context.part): void {
    const command = this.find(id);
    if (!command) return;
    const { enabled, bundle, run } = this.resolve(command, part);
    if (enabled) void this.deps.attempt(bundle, command.label, () => run(variables));
  }

  /** Runs a command for code. A failure rejects, and is left to the caller. */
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
    const { registry, hidden } = this.deps;
    byId.clear();
    for (const command of this.sources.flatMap((read) => read())) {
      if (!byId.has(command.id) && !hidden.get().has(command.id)) byId.set(command.id, command);
    }
    const declared = registry.getConfigurationElementsFor(COMMANDS_POINT);
    this.deps.handlers.declare(declared.filter(({ name }) => name === 'handler'));
    keymap.update(byId, [...declared, ...registry.getConfigurationElementsFor(`${WORKBENCH}.views`)]);
    this.listed.set(Array.from(byId.values(), (command) => ({ ...command, key: keymap.keyOf(command) })));
    this.revise();
  }
}

/** A command's key as the system would print it. */
export function keyOf(commands: readonly Command[], id: string): string | undefined {
  const key = commands.find((command) => command.id === id)?.key;
  return key && displayKey(key, IS_MAC);
}
