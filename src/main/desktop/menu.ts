import { Menu, type MenuItem, type MenuItemConstructorOptions } from 'electron';
import type { Branding } from '../../kernel/branding';
import { WORKBENCH } from '../../protocol';
import { nativeKey } from '../../protocol/commands';
import { menuLabel, menuPath, nativeLabel, orderMenus } from '../../protocol/menus';
import { type MenuEntry, NATIVE_ENTRIES } from '../../protocol/shell';
import { macApplicationMenu, macWindowItems } from './mac-menus';

/** A menu item, with the path of the menu that it belongs in. */
interface Placed {
  readonly path: readonly string[];
  readonly section: string;
  readonly item: MenuItemConstructorOptions;
}

type MenuBranding = Pick<Branding, 'hidden' | 'product'>;

const ABOUT = `${WORKBENCH}.about`;
const PREFERENCES = 'view:penumbra.preferences.view';

const IS_MAC = process.platform === 'darwin';

/** Gives the function that sets the menu bar. While only entries' states change, an open menu stays open. */
export function createMenuBar(
  run: (id: string) => void,
  branding?: MenuBranding,
): (entries: readonly MenuEntry[]) => void {
  let built: { readonly shape: string; readonly menu: Menu } | undefined;
  return (entries) => {
    const shape = JSON.stringify([
      entries.map((entry) => ({ ...entry, enabled: undefined })),
      branding?.product.menus,
      [...(branding?.hidden ?? [])],
    ]);
    if (built?.shape !== shape) {
      built = { shape, menu: buildMenu(entries, run, branding) };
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
function buildMenu(entries: readonly MenuEntry[], run: (id: string) => void, branding?: MenuBranding): Menu {
  const command = (entry: MenuEntry): Placed =>
    place(entry, {
      type: entry.checked === undefined ? 'normal' : entry.isChoice ? 'radio' : 'checkbox',
      checked: entry.checked,
      enabled: entry.enabled,
      // The page handles the key. The menu only shows it.
      accelerator: entry.key,
      registerAccelerator: false,
      click: (item) => {
        // Electron has toggled the checkbox already. Undo that, since the page decides whether it is checked.
        if (item.type === 'checkbox') item.checked = entry.checked === true;
        run(entry.id);
      },
    });
  const rest = new Map(entries.map((entry) => [entry.id, entry]));
  const natives = NATIVE_ENTRIES.filter(
    ({ id }) => !(IS_MAC && id === 'quit') && !branding?.hidden.has(`${WORKBENCH}.${id}`),
  ).map((entry) => {
    const handled = rest.get(`${WORKBENCH}.${entry.id}`);
    if (handled && rest.delete(handled.id)) return command(handled);
    const label = nativeLabel(entry.id, process.platform);
    return place(
      { ...entry, label },
      { role: entry.id, accelerator: nativeKey(entry, IS_MAC).replace('Mod', 'CommandOrControl') },
    );
  });
  const [about, preferences] = [rest.get(ABOUT), rest.get(PREFERENCES)];
  if (IS_MAC) rest.delete(ABOUT);
  const commands = Array.from(rest.values(), command);
  // Preferences is a view, and is listed with the others. It also stands where the system's users look for it.
  const menu = process.platform === 'win32' ? 'File' : 'Edit';
  if (preferences && !IS_MAC) commands.push(command({ ...preferences, menu, section: 'preferences' }));
  const leading = natives.filter(({ path }) => path[0] === 'Edit');
  const ofMac = IS_MAC ? macWindowItems().map((item) => ({ path: ['Window'], section: 'frame', item })) : [];
  const placed = [...leading, ...ofMac, ...commands, ...natives.filter((native) => !leading.includes(native))];
  const names = orderMenus(
    placed.flatMap(({ path }) => path[0] ?? []),
    branding?.product.menus ?? [],
  );
  const menus = names.map((name) => ({ label: menuLabel([name]) ?? literal(name), submenu: itemsOf([name], placed) }));
  if (!IS_MAC) return Menu.buildFromTemplate(menus);
  const ofApplication = macApplicationMenu(about && command(about).item, preferences && command(preferences).item);
  return Menu.buildFromTemplate([ofApplication, ...menus]);
}

function place({ id, label, menu, section }: MenuEntry, behaviour: MenuItemConstructorOptions): Placed {
  return { path: menuPath(menu), section, item: { id, label: literal(label), ...behaviour } };
}

/**
 * Builds the items of the menu whose path is `whole`. `all` has the items of its parent menu. A submenu takes the
 * position of its first item.
 */
function itemsOf(whole: readonly string[], all: readonly Placed[]): MenuItemConstructorOptions[] {
  const name = whole.at(-1);
  const inside = all.filter(({ path }) => path[0] === name).map((each) => ({ ...each, path: each.path.slice(1) }));
  const sections = new Map<string, MenuItemConstructorOptions[]>();
  const submenus = new Set<string>();
  for (const { path, section, item } of inside) {
    const [submenu] = path;
    if (submenu && submenus.has(submenu)) continue;
    if (submenu) submenus.add(submenu);
    const items = sections.get(section) ?? [];
    const below = [...whole, submenu ?? ''];
    items.push(submenu ? { label: menuLabel(below) ?? literal(submenu), submenu: itemsOf(below, inside) } : item);
    sections.set(section, items);
  }
  return [...sections.values()].flatMap((items, index) => (index === 0 ? items : [{ type: 'separator' }, ...items]));
}

/** A lone ampersand would mark a mnemonic. */
function literal(label: string): string {
  return label.replaceAll('&', '&&');
}
