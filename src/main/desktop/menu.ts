import { Menu, type MenuItem, type MenuItemConstructorOptions } from 'electron';
import { WORKBENCH } from '../../protocol';
import { nativeKey } from '../../protocol/commands';
import { type MenuEntry, NATIVE_ENTRIES } from '../../protocol/shell';
import { MAC_WINDOW_ITEMS } from './native';

/** An item on its way down to its menu. */
interface Placed {
  readonly path: readonly string[];
  readonly section: string;
  readonly item: MenuItemConstructorOptions;
}

/** Menus that plug-ins make up go between these two. */
const FIRST_MENUS = ['File', 'Edit', 'View'];
const LAST_MENUS = ['Window', 'Help'];
const STANDARD_MENUS = [...FIRST_MENUS, ...LAST_MENUS];

const IS_MAC = process.platform === 'darwin';

/** Gives the function that sets the menu bar. While only entries' states change, an open menu stays open. */
export function createMenuBar(run: (id: string) => void): (entries: readonly MenuEntry[]) => void {
  let built: { readonly shape: string; readonly menu: Menu } | undefined;
  return (entries) => {
    const shape = JSON.stringify(entries.map((entry) => ({ ...entry, enabled: undefined })));
    if (built?.shape !== shape) {
      built = { shape, menu: buildMenu(entries, run) };
      return Menu.setApplicationMenu(built.menu);
    }
    const states = new Map(entries.map(({ id, enabled = true }) => [id, enabled]));
    for (const item of itemsIn(built.menu)) item.enabled = states.get(item.id) ?? item.enabled;
  };
}

function itemsIn({ items }: Menu): MenuItem[] {
  return items.flatMap((item) => (item.submenu ? itemsIn(item.submenu) : item));
}

/** The menu bar, with the native entries and the workbench's. */
function buildMenu(entries: readonly MenuEntry[], run: (id: string) => void): Menu {
  const command = (entry: MenuEntry): Placed =>
    place(entry, {
      type: entry.checked === undefined ? 'normal' : entry.isChoice ? 'radio' : 'checkbox',
      checked: entry.checked,
      enabled: entry.enabled,
      // The page handles the key. The menu only shows it.
      accelerator: entry.key,
      registerAccelerator: false,
      click: (item) => {
        // Electron has flipped it already, but whether it is on is the page's to say.
        if (item.type === 'checkbox') item.checked = entry.checked === true;
        run(entry.id);
      },
    });
  const rest = new Map(entries.map((entry) => [entry.id, entry]));
  const natives = NATIVE_ENTRIES.filter(({ id }) => !(IS_MAC && id === 'quit')).map((entry) => {
    const handled = rest.get(`${WORKBENCH}.${entry.id}`);
    if (handled && rest.delete(handled.id)) return command(handled);
    return place(entry, { role: entry.id, accelerator: nativeKey(entry, IS_MAC).replace('Mod', 'CommandOrControl') });
  });
  const commands = Array.from(rest.values(), command);
  const leading = natives.filter(({ path }) => path[0] === 'Edit');
  const ofMac = IS_MAC ? MAC_WINDOW_ITEMS.map((item) => ({ path: ['Window'], section: 'frame', item })) : [];
  const placed = [...leading, ...ofMac, ...commands, ...natives.filter((native) => !leading.includes(native))];
  const added = placed.flatMap(({ path }) => path[0] ?? []).filter((name) => !STANDARD_MENUS.includes(name));
  const menus = [...FIRST_MENUS, ...new Set(added), ...LAST_MENUS].map((name) => ({
    label: STANDARD_MENUS.includes(name) ? `&${name}` : literal(name),
    submenu: itemsOf(name, placed),
  }));
  return Menu.buildFromTemplate(IS_MAC ? [{ role: 'appMenu' }, ...menus] : menus);
}

function place({ id, label, menu, section }: MenuEntry, behaviour: MenuItemConstructorOptions): Placed {
  const [top = '', ...inner] = menu.split('/').flatMap((name) => name.trim() || []);
  const standard = STANDARD_MENUS.find((name) => name.toLowerCase() === top.toLowerCase());
  return { path: top ? [standard ?? top, ...inner] : [], section, item: { id, label: literal(label), ...behaviour } };
}

/** The content of the menu `name`. A submenu stands where its first item would. */
function itemsOf(name: string, all: readonly Placed[]): MenuItemConstructorOptions[] {
  const inside = all.filter(({ path }) => path[0] === name).map((each) => ({ ...each, path: each.path.slice(1) }));
  const sections = new Map<string, MenuItemConstructorOptions[]>();
  const submenus = new Set<string>();
  for (const { path, section, item } of inside) {
    const [submenu] = path;
    if (submenu && submenus.has(submenu)) continue;
    if (submenu) submenus.add(submenu);
    const items = sections.get(section) ?? [];
    items.push(submenu ? { label: literal(submenu), submenu: itemsOf(submenu, inside) } : item);
    sections.set(section, items);
  }
  return [...sections.values()].flatMap((items, index) => (index === 0 ? items : [{ type: 'separator' }, ...items]));
}

/** A lone ampersand would mark a mnemonic. */
function literal(label: string): string {
  return label.replaceAll('&', '&&');
}
