import type { ConfigurationElement, Variables } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import type { CommandName } from '../../../protocol/commands';
import { messages } from '../../../protocol/messages';

/** The kinds of commands that the palette can offer by themselves. */
export type Category = 'view' | 'perspective' | 'theme' | 'new' | 'recent' | 'openWith';

export function categoryLabel(category: Category): string {
  return messages.get(`category.${category}`);
}

export interface Command {
  readonly id: string;
  readonly label: string;
  /** Its label stands before the command's in the palette. */
  readonly category?: Category;
  /** In a workbench command's declaration, the key that it asks for. In `Commands.all`, the key that it was given. */
  readonly key?: string;
  /** The ids of its menu and submenus, with slashes between them. */
  readonly menu?: string;
  readonly section?: string;
  /** Makes it one of several choices. */
  readonly checked?: boolean;
  /** Whether Electron carries it out, unless a handler does. */
  readonly native?: boolean;
  /** Absent for the workbench's own. */
  readonly element?: ConfigurationElement;
  /** Asked again whenever the context changes, or anything that the command's source follows. */
  isEnabled?(): boolean;
  /** Without it, the command is disabled unless a handler is active. */
  run?(variables: Variables): unknown;
}

/** Takes a command over while it is active. */
export interface Handler {
  isActive(): boolean;
  run(): unknown;
}

export type Row = readonly [
  name: CommandName,
  label: string,
  key: string | undefined,
  run?: () => unknown,
  isEnabled?: () => boolean,
];

/** Commands of the workbench's own that stand together in a menu. */
export function section(menu: string | undefined, group: string, rows: readonly Row[]): Command[] {
  return rows.map(([name, label, key, run, isEnabled]) => {
    return { id: `${WORKBENCH}.${name}`, label, key, run: run && (() => run()), isEnabled, menu, section: group };
  });
}
