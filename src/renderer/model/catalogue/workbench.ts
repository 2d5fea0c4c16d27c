/** Every command there is: the workbench's own, and those that follow from what bundles contribute. */
import type { Api } from '../../../host/api-types';
import { WORKBENCH } from '../../../protocol';
import { reserving, type ReservingName } from '../../../protocol/commands';
import { nativeLabel } from '../../../protocol/menus';
import { THEME_PREFERENCE } from '../../../protocol/product';
import { messages } from '../../../protocol/messages';
import { type Desktop, NATIVE_ENTRIES, type Theme } from '../../../protocol/shell';
import type { Readable } from '../cell';
import { type Category, type Command, section } from '../commands/command';
import type { Commands } from '../commands/commands';
import { type Contributed, nameOf } from '../contributions';
import type { Dialogs } from '../dialogs';
import type { Introduction } from '../introduction';
import type { Dock } from '../layout/dock';
import type { Perspectives } from '../layout/perspectives';
import type { Notifications } from '../notifications';
import type { Parts } from '../parts/parts';
import type { Reopening } from '../parts/reopening';
import { IS_MAC } from '../platform';

export const PALETTE = `${WORKBENCH}.palette`;
export const OPEN_FOLDER = `${WORKBENCH}.openFolder`;
export const RESET_LAYOUT = `${WORKBENCH}.resetLayout`;
export const SHOW_VIEW = `${WORKBENCH}.showView`;
export const SWITCH_PERSPECTIVE = `${WORKBENCH}.switchPerspective`;

/** What the commands work on. */
interface Dependencies {
  readonly api: Pick<Api, 'actions' | 'platform' | 'preferences'>;
  readonly desktop: Pick<Desktop, 'chooseFile' | 'chooseFolder' | 'reveal' | 'runNative'>;
  readonly productName: string;
  readonly contributed: Contributed;
  readonly theme: Readable<Theme>;
  readonly parts: Pick<Parts, 'close'>;
  readonly introduction: Pick<Introduction, 'show'>;
  readonly dock: Dock;
  readonly perspectives: Perspectives;
  readonly reopening: Pick<Reopening, 'reopenLast'>;
  readonly dialogs: Dialogs;
  readonly notifications: Notifications;
  offerInstall(paths: readonly string[]): Promise<void>;
}

const THEMES: readonly Theme[] = ['system', 'light', 'dark'];

function named(name: ReservingName): ReturnType<typeof reserving> {
  const [, , key] = reserving(name, IS_MAC);
  return [name, messages.get(`command.${name}`), key];
}

/** A command without a function here has its handler in the windows, or in a bundle. */
export function addWorkbenchCommands(commands: Pick<Commands, 'add'>, deps: Dependencies): void {
  const { contributed, perspectives, theme } = deps;
  const read = (): Command[] => [...fixedCommands(deps), ...themeCommands(deps), ...contributedCommands(deps)];
  commands.add(read, ...Object.values(contributed), perspectives.current, theme);
}

/** The workbench's own commands. Only the language of their labels can change. */
function fixedCommands(deps: Dependencies): Command[] {
  const { desktop } = deps;
  const natives = NATIVE_ENTRIES.map((entry) => ({
    ...entry,
    id: `${WORKBENCH}.${entry.id}`,
    label: nativeLabel(entry.id),
    native: true,
    run: () => desktop.runNative(entry.id),
  }));
  return [...generalCommands(deps), ...dockCommands(deps), ...natives];
}

function generalCommands(deps: Dependencies): Command[] {
  const { api, desktop, dialogs, notifications, productName } = deps;
  const pick = (category?: Category) => () => dialogs.open({ kind: 'palette', category });
  const install = (path: string | undefined): unknown => path && deps.offerInstall([path]);
  const title = messages.get('command.install.title');
  return [
    ...section('File', 'plug-ins', [
      [...named('openFolder'), () => desktop.reveal(api.platform.folders[0] ?? '')],
      [
        'installZip',
        messages.get('command.installZip'),
        undefined,
        () => desktop.chooseFile(title, ['zip', 'jar']).then(install),
      ],
      [
        'installFolder',
        messages.get('command.installFolder'),
        undefined,
        () => desktop.chooseFolder(title).then(install),
      ],
    ]),
    ...section('Edit', 'items', [
      ['delete', messages.get('command.delete'), 'Delete'],
      ['rename', messages.get('command.rename'), 'F2'],
    ]),
    ...section(undefined, 'find', [['contextMenu', messages.get('command.contextMenu'), 'Shift+F10']]),
    ...section('View', 'find', [
      [...named('palette'), pick()],
      [...named('showView'), pick('view')],
      [...named('notifications'), () => notifications.toggleList()],
    ]),
    ...section('Window', 'perspectives', [
      [...named('switchPerspective'), pick('perspective')],
      ['resetLayout', messages.get('command.resetLayout'), undefined, () => deps.perspectives.reset()],
    ]),
    ...section('Window', 'keys', [
      ['changeKeys', messages.get('command.changeKeys'), undefined, () => dialogs.open({ kind: 'keys' })],
    ]),
    ...section('Help', 'about', [
      ['introduction', messages.get('command.introduction'), undefined, () => deps.introduction.show()],
      ['about', messages.get('command.about', { name: productName }), undefined, () => dialogs.open({ kind: 'about' })],
    ]),
  ];
}

function dockCommands({ dock, reopening, parts }: Dependencies): Command[] {
  const closeTab = (): unknown => {
    const tab = dock.active.get();
    return tab !== undefined && parts.close([tab]);
  };
  return [
    ...section('Window', 'views', [
      [...named('closeView'), closeTab],
      [...named('reopenView'), () => reopening.reopenLast()],
      [...named('maximise'), () => dock.toggleMaximised()],
    ]),
    ...section('Window/Go To', 'arrange', [
      [...named('nextTab'), () => dock.cycleTabs(1)],
      [...named('previousTab'), () => dock.cycleTabs(-1)],
      named('nextPart'),
      named('previousPart'),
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

function themeCommands({ api, theme }: Dependencies): Command[] {
  return THEMES.map((value) => ({
    id: `${THEME_PREFERENCE}.${value}`,
    label: messages.get(`command.theme.${value}`),
    category: 'theme',
    menu: 'View/Theme',
    section: 'find',
    checked: theme.get() === value,
    run: () => api.preferences.set(THEME_PREFERENCE, value),
  }));
}

function contributedCommands({ api, contributed, perspectives }: Dependencies): Command[] {
  const views = Array.from(contributed.views.get(), ([id, element]) => ({
    id: `view:${id}`,
    label: nameOf(element),
    category: 'view' as const,
    menu: 'View',
    section: 'views',
    element,
    run: () => perspectives.showView(id),
  }));
  const layouts = Array.from(contributed.perspectives.get(), ([id, element]) => ({
    id: `perspective:${id}`,
    label: nameOf(element),
    category: 'perspective' as const,
    menu: 'Window/Perspective',
    section: 'perspectives',
    checked: perspectives.current.get() === id,
    element,
    run: () => perspectives.show(id),
  }));
  const runnerOf = (action: string | undefined): Command['run'] =>
    action ? (variables) => api.actions.run(action, variables) : undefined;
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
