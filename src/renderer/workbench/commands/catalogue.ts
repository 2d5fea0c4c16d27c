/** Every command there is: the workbench's own, and those that follow from what bundles contribute. */
import { WORKBENCH } from '../../../protocol';
import { NATIVE_ENTRIES, type Theme } from '../../../protocol/shell';
import type { WorkbenchContext } from '../../context';
import type { Cell } from '../cell';
import { type Elements, nameOf } from '../contributions';
import type { Dialogs } from '../dialogs/dialogs';
import type { Side } from '../dock/arrange';
import type { Dock } from '../dock/dock';
import { focusNextPart } from '../focus';
import type { Notifications } from '../notifications';
import type { Perspectives } from '../perspectives';
import { THEME_PREFERENCE } from '../theme';
import { type Command, IS_MAC, type Row, section } from './command';

export const PALETTE = `${WORKBENCH}.palette`;
export const OPEN_FOLDER = `${WORKBENCH}.openFolder`;
export const RESET_LAYOUT = `${WORKBENCH}.resetLayout`;
export const SHOW_VIEW = `${WORKBENCH}.showView`;
export const SWITCH_PERSPECTIVE = `${WORKBENCH}.switchPerspective`;

/** What the commands work on. */
export interface Parts {
  readonly context: Pick<WorkbenchContext, 'api' | 'desktop'>;
  readonly productName: string;
  readonly contributed: Readonly<Record<'views' | 'perspectives' | 'commands', Cell<Elements>>>;
  readonly theme: Cell<Theme>;
  readonly dock: Dock;
  readonly perspectives: Perspectives;
  readonly dialogs: Dialogs;
  readonly notifications: Notifications;
  offerInstall(paths: readonly string[]): Promise<void>;
  closeTab(): unknown;
  introduce(): void;
}

/** On macOS, Alt and Shift with an arrow select words. */
const ARRANGE = IS_MAC ? 'Ctrl+Meta' : 'Alt+Shift';

const THEMES: readonly (readonly [Theme, string])[] = [
  ['system', 'Follow the System'],
  ['light', 'Light'],
  ['dark', 'Dark'],
];

/** The workbench's own that never change. They have the first claim to a key. */
export function fixedCommands(parts: Parts): Command[] {
  const { desktop } = parts.context;
  const natives = NATIVE_ENTRIES.map((entry) => ({
    ...entry,
    id: `${WORKBENCH}.${entry.id}`,
    native: true,
    run: () => desktop.runNative(entry.id),
  }));
  return [...generalCommands(parts), ...dockCommands(parts), ...natives];
}

/** The rest, in the order of their claims to a key: the platform's bundles come before all others. */
export function changingCommands(parts: Parts): Command[] {
  const contributed = contributedCommands(parts);
  const ofPlatform = contributed.filter(({ element }) => element?.contributor.startsWith('penumbra.'));
  return [...new Set([...themeCommands(parts), ...ofPlatform, ...contributed])];
}

function generalCommands(parts: Parts): Command[] {
  const { context, dialogs, notifications, productName } = parts;
  const { api, desktop } = context;
  const pick = (category?: string) => () => dialogs.open({ kind: 'palette', category });
  const install = (path: string | undefined): unknown => path && parts.offerInstall([path]);
  const title = 'Install Plug-in';
  return [
    ...section('File', 'plug-ins', [
      ['openFolder', 'Open Plug-ins Folder', 'Mod+Shift+O', () => desktop.reveal(api.platform.folders[0] ?? '')],
      ['installZip', `${title} from Zip…`, undefined, () => desktop.chooseFile(title, ['zip', 'jar']).then(install)],
      ['installFolder', `${title} from Folder…`, undefined, () => desktop.chooseFolder(title).then(install)],
    ]),
    ...section('View', 'find', [
      ['palette', 'Command Palette…', 'Mod+Shift+P', pick()],
      ['showView', 'Show View…', 'Mod+P', pick('View')],
      ['notifications', 'Notifications', 'Mod+Shift+N', () => notifications.toggleList()],
    ]),
    ...section('Window', 'perspectives', [
      ['switchPerspective', 'Switch Perspective…', 'Mod+F8', pick('Perspective')],
      ['resetLayout', 'Reset Layout', undefined, () => parts.perspectives.reset()],
    ]),
    ...section('Help', 'about', [
      ['introduction', 'Show Introduction', undefined, () => parts.introduce()],
      ['about', `About ${productName}`, undefined, () => dialogs.open({ kind: 'about' })],
    ]),
  ];
}

function dockCommands({ dock, perspectives, closeTab }: Parts): Command[] {
  const move = (side: Side, arrow: string): Row => {
    return [`move${arrow}`, `Move View ${arrow}`, `${ARRANGE}+${arrow}`, () => dock.move(side)];
  };
  return [
    ...section('Window', 'views', [
      ['closeView', 'Close View', 'Mod+W', closeTab],
      ['reopenView', 'Reopen Closed View', 'Mod+Shift+T', () => perspectives.reopenView()],
      ['maximise', 'Maximise or Restore View', 'Ctrl+M', () => dock.toggleMaximised()],
    ]),
    ...section('Window/Go To', 'arrange', [
      ['nextTab', 'Next Tab', 'Ctrl+PageDown', () => dock.cycleTabs(1)],
      ['previousTab', 'Previous Tab', 'Ctrl+PageUp', () => dock.cycleTabs(-1)],
      ['nextPart', 'Next Part of the Window', 'F6', () => focusNextPart(1)],
      ['previousPart', 'Previous Part of the Window', 'Shift+F6', () => focusNextPart(-1)],
    ]),
    ...section('Window/Move', 'arrange', [
      move('left', 'Left'),
      move('right', 'Right'),
      move('top', 'Up'),
      move('bottom', 'Down'),
    ]),
    ...section('Window/Resize', 'arrange', [
      ['wider', 'Make View Wider', `${ARRANGE}+.`, () => dock.resize('width', 1)],
      ['narrower', 'Make View Narrower', `${ARRANGE}+,`, () => dock.resize('width', -1)],
      ['taller', 'Make View Taller', `${ARRANGE}+=`, () => dock.resize('height', 1)],
      ['shorter', 'Make View Shorter', `${ARRANGE}+-`, () => dock.resize('height', -1)],
    ]),
  ];
}

function themeCommands({ context, theme }: Parts): Command[] {
  return THEMES.map(([value, label]) => ({
    id: `${THEME_PREFERENCE}.${value}`,
    label,
    category: 'Theme',
    menu: 'View/Theme',
    section: 'find',
    checked: theme.get() === value,
    run: () => context.api.preferences.set(THEME_PREFERENCE, value),
  }));
}

function contributedCommands({ context, contributed, perspectives }: Parts): Command[] {
  const views = Array.from(contributed.views.get(), ([id, element]) => ({
    id: `view:${id}`,
    label: nameOf(element),
    category: 'View',
    key: element.attributes.key,
    menu: 'View',
    section: 'views',
    element,
    run: () => perspectives.showView(id),
  }));
  const layouts = Array.from(contributed.perspectives.get(), ([id, element]) => ({
    id: `perspective:${id}`,
    label: nameOf(element),
    category: 'Perspective',
    menu: 'Window/Perspective',
    section: 'perspectives',
    checked: perspectives.current.get() === id,
    element,
    run: () => perspectives.show(id),
  }));
  const commands = Array.from(contributed.commands.get(), ([id, element]) => ({
    id: `command:${id}`,
    label: nameOf(element),
    key: element.attributes.key,
    menu: element.attributes.menu,
    section: 'contributed',
    element,
    run: () => context.api.actions.run(element.attributes.action ?? ''),
  }));
  return [...commands, ...views, ...layouts];
}
