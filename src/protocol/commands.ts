/** The workbench's own commands as data, so that descriptors can be checked against them without a window. */
import { WORKBENCH } from '.';
import { NATIVE_ENTRIES } from './shell';

export const COMMANDS_POINT = `${WORKBENCH}.commands`;
export const MENUS_POINT = `${WORKBENCH}.menus`;

/** The commands whose keys no bundle can have, with their names in diagnostics. `Arrange` is two modifiers. */
const RESERVING = {
  openFolder: ['Open Plug-ins Folder', 'Mod+Shift+O'],
  palette: ['Command Palette…', 'Mod+Shift+P'],
  showView: ['Show View…', 'Mod+P'],
  notifications: ['Notifications', 'Mod+Shift+N'],
  switchPerspective: ['Switch Perspective…', 'Mod+F8'],
  closeView: ['Close View', 'Mod+W'],
  reopenView: ['Reopen Closed View or Editor', 'Mod+Shift+T'],
  maximise: ['Maximise or Restore View', 'Ctrl+M'],
  nextTab: ['Next Tab', 'Ctrl+PageDown'],
  previousTab: ['Previous Tab', 'Ctrl+PageUp'],
  nextPart: ['Next Part of the Window', 'F6'],
  previousPart: ['Previous Part of the Window', 'Shift+F6'],
  moveLeft: ['Move View Left', 'Arrange+Left'],
  moveRight: ['Move View Right', 'Arrange+Right'],
  moveUp: ['Move View Up', 'Arrange+Up'],
  moveDown: ['Move View Down', 'Arrange+Down'],
  wider: ['Make View Wider', 'Arrange+.'],
  narrower: ['Make View Narrower', 'Arrange+,'],
  taller: ['Make View Taller', 'Arrange+='],
  shorter: ['Make View Shorter', 'Arrange+-'],
} as const;

/** The other commands. If such a command has a key, any bundle that asks for the same key gets it instead. */
const YIELDING = [
  'installZip',
  'installFolder',
  'resetLayout',
  'detach',
  'attach',
  'introduction',
  'about',
  'delete',
  'rename',
  'contextMenu',
  'changeKeys',
  'new',
  'open',
  'openRecent',
  'openWith',
  'save',
  'saveAs',
  'saveAll',
  'revert',
  'closeAll',
  'closeOthers',
  'changeEncoding',
  'reopenWithEncoding',
  'saveWithEncoding',
  'saveWithLineEndings',
] as const;

export type ReservingName = keyof typeof RESERVING;
export type CommandName = ReservingName | (typeof YIELDING)[number];

export const WORKBENCH_COMMANDS: readonly string[] = [
  ...Object.keys(RESERVING),
  ...YIELDING,
  ...NATIVE_ENTRIES.map(({ id }) => id),
].map((name) => `${WORKBENCH}.${name}`);

export function reserving(
  name: ReservingName,
  isMac: boolean,
): readonly [name: ReservingName, label: string, key: string] {
  const [label, key] = RESERVING[name];
  // On macOS, Alt and Shift with an arrow select words.
  return [name, label, key.replace('Arrange', isMac ? 'Ctrl+Meta' : 'Alt+Shift')];
}

export function reservedKeys(isMac: boolean): { command: string; label: string; key: string }[] {
  const natives = NATIVE_ENTRIES.map((entry) => [entry.id, entry.label, nativeKey(entry, isMac)]);
  const own = Object.keys(RESERVING).map((name) => reserving(name as ReservingName, isMac));
  return [...own, ...natives].map(([name, label = '', key = '']) => ({ command: `${WORKBENCH}.${name}`, label, key }));
}

/** On macOS, F11 shows the desktop. */
export function nativeKey({ key }: { readonly key: string }, isMac: boolean): string {
  return isMac && key === 'F11' ? 'Ctrl+Meta+F' : key;
}
