/** Turns what bundles contribute to context menus, toolbars and the status bar into what is drawn. */
import type { ConfigurationElement, Registry } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import { MENUS_POINT } from '../../../protocol/commands';
import { displayKey } from '../../../protocol/keys';
import { groupBy } from '../../../util/group';
import { iconOf } from '../contributions';
import { IS_MAC } from '../platform';
import type { Commands } from './commands';
import type { ActivePart } from './context';

export interface MenuItem {
  /** The same from one reading to the next. */
  readonly id: string;
  readonly label: string;
  readonly command?: string;
  readonly icon?: string;
  /** As the system would print it. */
  readonly key?: string;
  readonly enabled: boolean;
  readonly checked?: boolean;
  readonly submenu?: Groups;
  run?(): void;
}

/** A line stands between two groups. None is empty. */
export type Groups = readonly (readonly MenuItem[])[];

export class Menus {
  constructor(
    private readonly registry: Registry,
    private readonly commands: Commands,
  ) {}

  /** Whether there is a main toolbar. It stays while its items come and go, so that the window does not jump. */
  get hasToolbar(): boolean {
    return this.declared('toolbar', undefined).length > 0;
  }

  /** The items of the window's own toolbar or status bar, as they apply to the active part. */
  inWindow(place: 'toolbar' | 'statusBar'): Groups {
    return this.groupsOf(this.declared(place, undefined), this.commands.context.part);
  }

  /** The items for a view or an editor. Its own bundle's come first. A context menu without `in` applies to every part. */
  inPart(place: 'toolbar' | 'contextMenu', part: ActivePart): Groups {
    const id = part.editor ?? part.view ?? '';
    const menus = [...this.declared(place, id), ...(place === 'contextMenu' ? this.declared(place, undefined) : [])];
    if (menus.length === 0) return [];
    const owner = this.registry
      .getConfigurationElementsFor(`${WORKBENCH}.${part.editor ? 'editors' : 'views'}`)
      .find(({ attributes }) => attributes.id === id)?.contributor;
    const ownFirst = menus.toSorted((a, b) => Number(b.contributor === owner) - Number(a.contributor === owner));
    return this.groupsOf(ownFirst, part);
  }

  /** The item for a command, as it declares itself. Nothing if no bundle has it. */
  itemFor(id: string, part: ActivePart | undefined, variables: Record<string, string> = {}): MenuItem | undefined {
    const { commands } = this;
    const command = commands.find(id);
    if (!command) return undefined;
    const { enabled, checked } = commands.resolve(command, part);
    const key = commands.keymap.keyOf(command, (when) => commands.context.holds(when, part));
    return {
      id,
      command: id,
      label: command.label,
      icon: command.element && iconOf(command.element),
      // A key runs the command without the item's variables.
      key: key && Object.keys(variables).length === 0 ? displayKey(key, IS_MAC) : undefined,
      enabled,
      checked,
      run: () => commands.run(id, variables, part),
    };
  }

  private declared(place: string, part: string | undefined): ConfigurationElement[] {
    return this.registry
      .getConfigurationElementsFor(MENUS_POINT)
      .filter(({ name, attributes }) => name === place && (attributes.in || undefined) === part);
  }

  /** Groups stand in the order in which they are first named, whether or not that item is shown. */
  private groupsOf(menus: readonly ConfigurationElement[], part: ActivePart | undefined): Groups {
    const elements = menus
      .filter(({ attributes }) => this.commands.context.holds(attributes.when, part))
      .flatMap((menu) => menu.getChildren());
    return [...groupBy(elements, ({ attributes }) => attributes.group ?? '').values()]
      .map((group) => group.flatMap((element) => this.read(element, part) ?? []))
      .filter((group) => group.length > 0);
  }

  private read(element: ConfigurationElement, part: ActivePart | undefined): MenuItem | undefined {
    const { context } = this.commands;
    const { command, label, when, checked } = element.attributes;
    if (!context.holds(when, part)) return undefined;
    const variables = element.getChildren('variable').map(({ attributes: { name, value = '' } }) => [name, value]);
    const submenu = element.name === 'menu' ? this.groupsOf([element], part) : undefined;
    const plain =
      label && submenu?.length !== 0 ? { id: '', label, enabled: submenu !== undefined, submenu } : undefined;
    const item: MenuItem | undefined = command ? this.itemFor(command, part, Object.fromEntries(variables)) : plain;
    return (
      item && {
        ...item,
        id: Object.values(element.location).join(':'),
        label: label ? context.fillIn(label, part) : item.label,
        icon: iconOf(element) ?? item.icon,
        checked: checked ? context.holds(checked, part) : item.checked,
      }
    );
  }
}
