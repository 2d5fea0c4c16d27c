import type { DockviewPanelApi, IDockviewPanelProps } from 'dockview-react';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { useCell } from '../cell';
import { useWorkbench } from '../workbench';
import { useKeptScroll } from './useKeptScroll';
import { View } from './View';

/** What is behind a tab: its view, from the first time that it is shown, or a placeholder. */
export function ViewHost({ api, containerApi }: IDockviewPanelProps): ReactElement {
  const view = useCell(useWorkbench().contributed.views).get(api.id);
  const shown = useShown(api, view);
  const host = useRef<HTMLDivElement>(null);
  useKeptScroll(host, containerApi);
  return (
    <div ref={host} className="wb-view" data-view={api.id}>
      {view ? shown && <View key={view.getUrl('')} view={view} /> : <Placeholder api={api} />}
    </div>
  );
}

/** Whether the panel has been on screen since `content` came. */
function useShown(api: DockviewPanelApi, content: object | undefined): boolean {
  const [seen, setSeen] = useState(() => new WeakSet(content && api.isVisible ? [content] : []));
  useEffect(() => {
    if (!content || seen.has(content)) return undefined;
    const check = (): void => void (api.isVisible && setSeen(new WeakSet([content])));
    // While the dock is rearranged, every panel is visible for an instant.
    const subscription = api.onDidVisibilityChange(() => queueMicrotask(check));
    check();
    return () => subscription.dispose();
  }, [api, content, seen]);
  return content !== undefined && seen.has(content);
}

function Placeholder({ api }: { api: DockviewPanelApi }): ReactElement {
  return (
    <div className="pn-fill wb-placeholder wb-delayed">
      <div className="pn-empty">
        <h2>{api.title} is not available</h2>
        <p>Its plug-in was removed, is disabled or cannot load. The view returns here when the plug-in does.</p>
        <button type="button" onClick={() => api.close()}>
          Close Tab
        </button>
      </div>
    </div>
  );
}
