import type { ConfigurationElement, Finding } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import { warningAt } from '../contributions';
import { parseKey } from './keys';

export const IS_MAC: boolean = navigator.platform.startsWith('Mac');

export interface Command {
  readonly id: string;
  readonly label: string;
  /** Stands before the label in the palette. */
  readonly category?: string;
  readonly key?: string;
  readonly menu?: string;
  readonly section?: string;
  readonly checked?: boolean;
  /** Whether Electron handles its key and its menu entry. */
  readonly native?: boolean;
  /** Absent for the workbench's own. */
  readonly element?: ConfigurationElement;
  /** Asked again whenever the context changes, or anything that the command's source follows. */
  isEnabled?(): boolean;
  run(): unknown;
}

/** Takes a command over while it is active. */
export interface Handler {
  isActive(): boolean;
  isEnabled?(): boolean;
  run(): unknown;
}

export type Row = readonly [
  name: string,
  label: string,
  key: string | undefined,
  run: () => unknown,
  isEnabled?: () => boolean,
];

/** Commands of the workbench's own that stand together in a menu. */
export function section(menu: string | undefined, group: string, rows: readonly Row[]): Command[] {
  return rows.map(([name, label, key, run, isEnabled]) => {
    return { id: `${WORKBENCH}.${name}`, label, key, run, isEnabled, menu, section: group };
  });
}

/** Gives each key to the first command that asks for it. The others keep all but their key. */
export function assignKeys(requested: readonly Command[]): { commands: Command[]; findings: Finding[] } {
  const holders = new Map<string, Command>();
  const findings: Finding[] = [];
  const grant = (command: Command, wish: string): string | undefined => {
    const refuse = (code: string, message: string, remedy: string): undefined => {
      if (command.element) findings.push(warningAt(command.element, { code, message, remedy }));
    };
    const parsed = parseKey(wish, IS_MAC);
    if ('fault' in parsed) {
      const message = `The key "${wish}" of "${command.label}" cannot be used: ${parsed.fault}.`;
      return refuse('invalid-key', message, 'Write modifiers and one key, such as Mod+Alt+K or F7.');
    }
    const holder = holders.get(parsed.key);
    if (holder) {
      const message = `${describe(command)} cannot have the key ${parsed.key}: it runs ${describe(holder)}.`;
      return refuse('key-conflict', message, 'Give one of the two another key.');
    }
    holders.set(parsed.key, command);
    return parsed.key;
  };
  const commands = requested.map((each) => ({ ...each, key: each.key ? grant(each, each.key) : undefined }));
  return { commands, findings };
}

function describe({ label, element }: Command): string {
  return `"${label}" of ${element?.contributor ?? 'the workbench'}`;
}
