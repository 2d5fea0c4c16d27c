/** The names of the menus. A descriptor names the workbench's own in English, whatever the user reads. */
import { messages } from './messages';
import type { NativeId } from './shell';

const FIRST_MENUS = ['File', 'Edit', 'View'];
const LAST_MENUS = ['Window', 'Help'];
export const STANDARD_MENUS: readonly string[] = [...FIRST_MENUS, ...LAST_MENUS];

const SUBMENUS = [
  'File/Open Recent',
  'File/Open With',
  'View/Theme',
  'Window/Perspective',
  'Window/Go To',
  'Window/Move',
  'Window/Resize',
];

/** The label of one of the workbench's own menus, in which `&` marks the mnemonic. Nothing for any other menu. */
export function menuLabel(path: readonly string[]): string | undefined {
  const isOwn = [...STANDARD_MENUS, ...SUBMENUS].includes(path.join('/'));
  return isOwn ? messages.get(`menu.${path.join('.').replaceAll(' ', '')}`) : undefined;
}

/** The steps of a `menu` attribute. A standard menu may be named in any letter case, or by its translation. */
export function menuPath(menu: string): string[] {
  const [top, ...inner] = menu.split('/').flatMap((name) => name.trim() || []);
  if (!top) return [];
  const isMeant = (name: string | undefined): boolean => name?.replace('&', '').toLowerCase() === top.toLowerCase();
  return [STANDARD_MENUS.find(isMeant) ?? STANDARD_MENUS.find((name) => isMeant(menuLabel([name]))) ?? top, ...inner];
}

/**
 * Orders the menus that have items. Those that the product names come first, and the others follow in their usual
 * order. Window and Help stay last, unless the product puts another menu after them.
 */
export function orderMenus(present: readonly string[], wanted: readonly string[]): string[] {
  const named = wanted.flatMap(
    (name) => present.find((one) => one.toLowerCase() === menuPath(name)[0]?.toLowerCase()) ?? [],
  );
  for (const last of LAST_MENUS.toReversed()) if (named.at(-1) === last) named.pop();
  const added = present.filter((name) => !STANDARD_MENUS.includes(name));
  return [...new Set([...named, ...FIRST_MENUS, ...added, ...LAST_MENUS])].filter((name) => present.includes(name));
}

/** On Windows, Quit is called Exit. */
export function nativeLabel(id: NativeId, system?: string): string {
  return messages.get(`menu.native.${id === 'quit' && system === 'win32' ? 'exit' : id}`);
}
