import {
  type DockviewApi,
  DockviewReact,
  type DockviewTheme,
  type GetTabContextMenuItemsParams,
  type IDockviewHeaderActionsProps,
  type IDockviewReactProps,
  type ReactContextMenuItemConfig,
} from 'dockview-react';
import { type KeyboardEvent, type ReactElement, useCallback, useEffect, useState, useSyncExternalStore } from 'react';
import { viewsOf } from '../../../protocol/layout';
import { messages } from '../../../protocol/messages';
import { MAIN_WINDOW } from '../../../protocol/windows';
import { isKey } from '../../host/is-key';
import { PALETTE, RESET_LAYOUT, SHOW_VIEW } from '../../model/catalogue/workbench';
import type { Dock } from '../../model/layout/dock';
import { isInEditorArea } from '../../model/layout/editor-area';
import type { Detaching } from '../../model/parts/detaching';
import type { Parts } from '../../model/parts/parts';
import { IconButton } from '../controls/Icon';
import { Offers } from '../controls/Offers';
import { PartToolbar } from '../controls/Toolbar';
import { type OwnWindow, useDetaching, useDock, useOwnWindow, useParts } from '../provided';
import { useCell } from '../useCell';
import { dragBetweenWindows } from './dragging';
import { VIEW_COMPONENT } from './grid';
import { DockPresenter } from './presenter';
import { Tab } from './Tab';
import { useFrontTabInSight } from './useFrontTabInSight';
import { ViewHost } from './ViewHost';

const THEME: DockviewTheme = { name: 'penumbra', className: 'wb-dock-theme', dndTabIndicator: 'line' };
const COMPONENTS = { [VIEW_COMPONENT]: ViewHost };
/** What dockview tells a screen reader. */
const ANNOUNCEMENTS: IDockviewReactProps['messages'] = {
  panelOpened: (title) => messages.get('tab.opened', { title }),
  panelClosed: (title) => messages.get('tab.closed', { title }),
  groupMaximized: (title) => messages.get('tab.maximised', { title }),
  groupRestored: (title) => messages.get('tab.restored', { title }),
  closeTab: (title) => messages.get('tab.close.named', { title }),
  closeTabPlain: () => messages.get('frame.close'),
};

export function DockArea({ onReady }: { onReady(): void }): ReactElement {
  const dock = useDock();
  const parts = useParts();
  const detaching = useDetaching();
  const ownWindow = useOwnWindow();
  const [api, setApi] = useState<DockviewApi>();
  useEffect(() => {
    if (!api) return undefined;
    const presenter = new DockPresenter(api, dock, ownWindow);
    const stopDragging = dragBetweenWindows(api, ownWindow.id, detaching);
    anchorPopups(api, ownWindow.document);
    const stopSizing = followSize(api, ownWindow);
    onReady();
    return () => {
      stopSizing();
      presenter.dispose();
      stopDragging();
    };
  }, [api, dock, detaching, ownWindow, onReady]);
  return (
    <main className="wb-dock" onKeyDownCapture={(event) => closeEditorByKey(parts, event)}>
      <DockviewReact
        theme={THEME}
        components={COMPONENTS}
        defaultTabComponent={Tab}
        rightHeaderActionsComponent={StackActions}
        watermarkComponent={NoViews}
        getTabContextMenuItems={(target) => [
          ...tabMenu(dock, parts, target),
          ...windowMenu(detaching, ownWindow.id, target.panel.id),
        ]}
        messages={ANNOUNCEMENTS}
        // To dockview, a tab that has moved to another window is closed.
        getAnnouncement={({ kind, panel }) => (kind === 'close' && dock.isOpen(panel.id) ? null : undefined)}
        disableFloatingGroups
        onReady={(event) => setApi(event.api)}
      />
    </main>
  );
}

/** Dockview would close the tab without asking about its changes. */
function closeEditorByKey(parts: Pick<Parts, 'close'>, event: KeyboardEvent): void {
  const tab = (event.target as HTMLElement).dataset.tabPanelId;
  if (!tab || !isInEditorArea(tab) || !isKey(event, 'Delete', 'Backspace')) return;
  event.preventDefault();
  event.stopPropagation();
  void parts.close([tab]);
}

function tabMenu(
  dock: Pick<Dock, 'move' | 'reveal' | 'toggleMaximised'>,
  parts: Pick<Parts, 'close'>,
  { panel, group }: GetTabContextMenuItemsParams,
): ReactContextMenuItemConfig[] {
  const others = group.panels.filter((other) => other !== panel);
  const item = (label: string, action: () => void, disabled = false): ReactContextMenuItemConfig => ({
    label,
    disabled,
    action: () => {
      dock.reveal(panel.id);
      action();
    },
  });
  return [
    item(messages.get('frame.close'), () => void parts.close([panel.id])),
    item(messages.get('tab.closeOthers'), () => void parts.close(others.map(({ id }) => id)), others.length === 0),
    item(messages.get('dock.closeAll'), () => void parts.close(group.panels.map(({ id }) => id))),
    item(messages.get('tab.splitRight'), () => dock.move('right'), others.length === 0),
    item(messages.get('tab.splitDown'), () => dock.move('bottom'), others.length === 0),
    item(panel.api.isMaximized() ? messages.get('tab.restore') : messages.get('tab.maximise'), () =>
      dock.toggleMaximised(),
    ),
  ];
}

function windowMenu(detaching: Detaching, window: string, tab: string): ReactContextMenuItemConfig[] {
  const detach = {
    label: messages.get('windows.detach'),
    disabled: !detaching.mayDetach(tab),
    action: () => detaching.detach(tab),
  };
  const attach = { label: messages.get('windows.attach'), action: () => detaching.moveTo(tab, MAIN_WINDOW) };
  return window === MAIN_WINDOW ? [detach] : [detach, attach];
}

/** Dockview follows the size of its element only in the main window. Returns the function that stops following. */
function followSize(api: DockviewApi, { id, document }: OwnWindow): () => void {
  const observer = new ResizeObserver(
    ([entry]) => entry && api.layout(entry.target.clientWidth, entry.target.clientHeight),
  );
  const dock = document.querySelector('.wb-dock');
  if (dock && id !== MAIN_WINDOW) observer.observe(dock);
  return () => observer.disconnect();
}

/** Dockview listens in the main window for the click or key that closes its menus, and has no option for another. */
function anchorPopups(api: DockviewApi, document: Document): void {
  Reflect.set(Reflect.get(api, 'component').popupService, '_window', document.defaultView);
}

function StackActions({ api, containerApi, activePanel, group, panels }: IDockviewHeaderActionsProps): ReactElement {
  useFrontTabInSight(group, activePanel?.id, panels.length);
  const subscribe = useCallback(
    (listener: () => void) => {
      const subscription = containerApi.onDidMaximizedGroupChange(listener);
      return () => subscription.dispose();
    },
    [containerApi],
  );
  const maximised = useSyncExternalStore(subscribe, () => api.isMaximized());
  return (
    <div className="wb-stack-actions">
      {activePanel && <PartToolbar tab={activePanel.id} />}
      <IconButton
        icon={maximised ? 'restore' : 'maximise'}
        label={messages.get(maximised ? 'tab.restore.named' : 'tab.maximise.named', {
          title: activePanel?.title ?? '',
        })}
        onClick={() => (maximised ? api.exitMaximized() : api.maximize())}
      />
    </div>
  );
}

function NoViews(): ReactElement | null {
  const { id } = useOwnWindow();
  const windows = useCell(useDock().windows);
  // Dockview is also empty for a moment before it is given the layout.
  if (viewsOf(windows.find((one) => one.id === id)?.root).length > 0) return null;
  const hasOtherWindows = windows.length > 1;
  return (
    <div className="pn-empty wb-no-views" data-part>
      <p>{messages.get(hasOtherWindows ? 'frame.noViewHere' : 'frame.noView')}</p>
      <Offers ids={[SHOW_VIEW, PALETTE, RESET_LAYOUT]} />
    </div>
  );
}
