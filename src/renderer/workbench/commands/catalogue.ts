/** Every command there is: the workbench's own, and those that follow from what bundles contribute. */
import { WORKBENCH } from '../../../protocol';
import { reserving, type ReservingName } from '../../../protocol/commands';
import { NATIVE_ENTRIES, type Theme } from '../../../protocol/shell';
import type { WorkbenchContext } from '../../context';
import { IS_MAC } from '../../host/is-key';
import type { Cell } from '../cell';
import { type Elements, nameOf } from '../contributions';
import type { Dialogs } from '../dialogs/dialogs';
import type { Dock } from '../dock/dock';
import { focusNextPart } from '../focus';
import type { Notifications } from '../notifications';
import type { Perspectives } from '../perspectives';
import { THEME_PREFERENCE } from '../theme';
import { type Command, section } from './command';
import { requestContextMenu } from './context-menu';
import { focusedElement, isTextField } from './fields';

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

const named = (name: ReservingName): ReturnType<typeof reserving> => reserving(name, IS_MAC);

/** In a field the key goes on to the system, since only a real press can bring the system's menu. */
const isNotInField = (): boolean => IS_MAC || !isTextField(focusedElement());

const THEMES: readonly (readonly [Theme, string])[] = [
  ['system', 'Follow the System'],
  ['light', 'Light'],
  ['dark', 'Dark'],
];

/** The workbench's own that never change. */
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

export function changingCommands(parts: Parts): Command[] {
  return [...themeCommands(parts), ...contributedCommands(parts)];
}

function generalCommands(parts: Parts): Command[] {
  const { context, dialogs, notifications, productName } = parts;
  const { api, desktop } = context;
  const pick = (category?: string) => () => dialogs.open({ kind: 'palette', category });
  const install = (path: string | undefined): unknown => path && parts.offerInstall([path]);
  const title = 'Install Plug-in';
  return [
    ...section('File', 'plug-ins', [
      [...named('openFolder'), () => desktop.reveal(api.platform.folders[0] ?? '')],
      ['installZip', `${title} from Zip…`, undefined, () => desktop.chooseFile(title, ['zip', 'jar']).then(install)],
      ['installFolder', `${title} from Folder…`, undefined, () => desktop.chooseFolder(title).then(install)],
    ]),
    ...section('Edit', 'items', [
      ['delete', 'Delete', 'Delete'],
      ['rename', 'Rename…', 'F2'],
    ]),
    ...section(undefined, 'find', [
      ['contextMenu', 'Show Context Menu', 'Shift+F10', requestContextMenu, isNotInField],
    ]),
    ...section('View', 'find', [
      [...named('palette'), pick()],
      [...named('showView'), pick('View')],
      [...named('notifications'), () => notifications.toggleList()],
    ]),
    ...section('Window', 'perspectives', [
      [...named('switchPerspective'), pick('Perspective')],
      ['resetLayout', 'Reset Layout', undefined, () => parts.perspectives.reset()],
    ]),
    ...section('Window', 'keys', [['changeKeys', 'Change Keys…', undefined, () => dialogs.open({ kind: 'keys' })]]),
    ...section('Help', 'about', [
      ['introduction', 'Show Introduction', undefined, () => parts.introduce()],
      ['about', `About ${productName}`, undefined, () => dialogs.open({ kind: 'about' })],
    ]),
  ];
}

function dockCommands({ dock, perspectives, closeTab }: Parts): Command[] {
  return [
    ...section('Window', 'views', [
      [...named('closeView'), closeTab],
      [...named('reopenView'), () => perspectives.reopenView()],
      [...named('maximise'), () => dock.toggleMaximised()],
    ]),
    ...section('Window/Go To', 'arrange', [
      [...named('nextTab'), () => dock.cycleTabs(1)],
      [...named('previousTab'), () => dock.cycleTabs(-1)],
      [...named('nextPart'), () => focusNextPart(1)],
      [...named('previousPart'), () => focusNextPart(-1)],
    ]),
    ...section('Window/Move', 'arrange', [
      [...named('moveLeft'), () => dock.move('left')],
      [...named('moveRight'), () => dock.move('right')],
      [...named('moveUp'), () => dock.move('top')],
      [...named('moveDown'), () => dock.move('bottom')],
    ]),
    ...section('Window/Resize', 'arrange', [
      [...named('wider'), () => dock.resize('width', 1)],
      [...named('narrower'), () => dock.resize('width', -1)],
      [...named('taller'), () => dock.resize('height', 1)],
      [...named('shorter'), () => dock.resize('height', -1)],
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
  const runnerOf = (action: string | undefined): Command['run'] =>
    action ? (variables) => context.api.actions.run(action, variables) : undefined;
  const commands = Array.from(contributed.commands.get(), ([id, element]) => ({
    id: id,
    label: nameOf(element),
    menu: element.attributes.menu,
    section: `contributed ${element.attributes.group ?? ''}`,
    element,
    run: runnerOf(element.attributes.action),
  }));
  return [...commands, ...views, ...layouts];
}
