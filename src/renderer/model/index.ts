/** Makes the workbench's state, and hands each part of it the few others that it uses. */
import type { RegistryChange } from '../../api';
import type { Api } from '../../host/api-types';
import type { Workspace } from '../../protocol/layout';
import type { Desktop, Session, Theme } from '../../protocol/shell';
import { type Branding, leaveHidden } from './branding';
import { addFileCommands } from './catalogue/files';
import { addWindowCommands } from './catalogue/windows';
import { addWorkbenchCommands } from './catalogue/workbench';
import type { Readable } from './cell';
import { createCommands } from './commands';
import type { Commands } from './commands/commands';
import type { KeyboardFocus } from './commands/handlers';
import type { Menus } from './commands/menus';
import { PartHandlers } from './commands/part-handlers';
import type { Selections } from './commands/selections';
import { Strokes } from './commands/strokes';
import { type Contributed, followContributions, reportRatios } from './contributions';
import { Dialogs } from './dialogs';
import type { Documents } from './documents/documents';
import { Editors } from './editors/editors';
import { EditorTabs } from './editors/tabs';
import { type Blame, createFeedback, type Feedback } from './feedback';
import { offerInstall } from './installing';
import { createIntroduction, type Introduction } from './introduction';
import { Dock } from './layout/dock';
import { Perspectives } from './layout/perspectives';
import { followInMenuBar } from './menu-bar';
import { offerNewViews } from './new-views';
import { Notifications } from './notifications';
import { Detaching } from './parts/detaching';
import { Mounting } from './parts/mounting';
import { Parts } from './parts/parts';
import { Quarantine } from './parts/quarantine';
import { Reopening } from './parts/reopening';
import { ViewStates } from './parts/view-states';
import { followTheme } from './theme';
import { keepWorkspace } from './workspace';

interface Dependencies {
  readonly api: Pick<Api, 'actions' | 'log' | 'platform' | 'preferences' | 'problems' | 'registry'>;
  readonly branding: Branding;
  readonly desktop: Desktop;
  readonly session: Session;
  /** With the unsaved work of earlier pages in it. */
  readonly documents: Documents;
  readonly selections: Selections;
  readonly focus: KeyboardFocus;
  readonly blame: Blame;
}

/** Only the code that wires a window takes all of this. */
export interface Model {
  readonly branding: Branding;
  readonly commands: Commands;
  readonly contributed: Contributed;
  readonly detaching: Detaching;
  readonly dialogs: Dialogs;
  readonly dock: Dock;
  readonly documents: Documents;
  readonly editors: Editors;
  readonly feedback: Feedback;
  readonly introduction: Introduction;
  readonly menus: Menus;
  readonly mounting: Mounting;
  readonly notifications: Notifications;
  readonly parts: Parts;
  readonly perspectives: Perspectives;
  readonly quarantine: Quarantine;
  readonly strokes: Strokes;
  readonly tabs: EditorTabs;
  readonly theme: Readable<Theme>;
  offerInstall(paths: readonly string[]): Promise<void>;
}

export function createModel(deps: Dependencies): Model {
  const { api, branding, desktop, session, documents, selections, focus, blame } = deps;
  const { workspace, product, hangSuspects } = session;
  const contributed = followContributions(api.registry);
  const { views } = contributed;
  const theme = followTheme(api.preferences, desktop);
  const introduction = createIntroduction(workspace.introduced);
  const notifications = new Notifications();
  const feedback = createFeedback(notifications, api.actions, blame, branding);
  api.registry.onChange(({ added, removed }) => {
    const gone = idsIn(removed);
    for (const id of idsIn(added)) gone.delete(id);
    notifications.withdrawActions(gone);
  }, 'penumbra.actions.handlers');
  const dock = new Dock();
  const dialogs = new Dialogs(dock);
  const install = (paths: readonly string[]): Promise<void> => offerInstall(paths, { desktop, dialogs, feedback });

  const tabs = new EditorTabs(documents, workspace.editors);
  const perspectives = new Perspectives(dock, {
    ...contributed,
    editors: tabs.all,
    home: product.perspective,
    initial: workspace.perspective ?? product.perspective,
    layouts: workspace.layouts,
  });
  leaveHidden(branding.hidden, dock, perspectives);
  const editing = { contributed: contributed.editors, documents, tabs, dock, desktop, dialogs };
  const editors = new Editors({ ...editing, notifications }, workspace.recent);
  const states = new ViewStates(session.viewStates, desktop);
  const partHandlers = new PartHandlers();
  const parts = new Parts({ ...editing, views, editors, states, selections, handlers: partHandlers });
  const detaching = new Detaching(dock, parts.labels);
  const quarantine = new Quarantine(desktop);
  quarantine.keepOut(hangSuspects, { contributed, dock, parts });

  const { commands, menus } = createCommands({
    api,
    desktop,
    blame,
    focus,
    selections,
    partHandlers,
    keys: session.keys,
    hidden: branding.hidden,
    part: parts.active,
    perspective: perspectives.current,
    attempt: feedback.attempt,
  });
  // A menu's sections are in the order in which their commands are added, and the File menu begins with the files.
  addFileCommands(commands, { ...editing, editors, parts });
  addWorkbenchCommands(commands, {
    api,
    desktop,
    contributed,
    theme,
    dock,
    parts,
    perspectives,
    reopening: new Reopening({ ...editing, views, editors, perspectives }),
    dialogs,
    notifications,
    introduction,
    productName: product.name,
    offerInstall: install,
  });
  addWindowCommands(commands, dock, detaching);
  followInMenuBar(commands, desktop, dialogs);
  offerNewViews({ views, hidden: branding.hidden, dock, notifications, commands });
  reportRatios(contributed, api.problems);

  const readWorkspace = (): Workspace => ({
    perspective: perspectives.current.get(),
    layouts: perspectives.readLayouts(),
    introduced: introduction.isDismissed.get(),
    editors: tabs.readStored(),
    recent: editors.recent.get(),
  });
  keepWorkspace(desktop, readWorkspace, [dock.windows, dock.names, introduction.isDismissed, tabs.all, editors.recent]);

  return {
    branding,
    commands,
    contributed,
    detaching,
    dialogs,
    dock,
    documents,
    editors,
    feedback,
    introduction,
    menus,
    mounting: new Mounting(dock, parts),
    notifications,
    parts,
    perspectives,
    quarantine,
    strokes: new Strokes(commands),
    tabs,
    theme,
    offerInstall: install,
  };
}

function idsIn(extensions: RegistryChange['added']): Set<string | undefined> {
  return new Set(extensions.flatMap(({ elements }) => elements.map(({ attributes }) => attributes.id)));
}
