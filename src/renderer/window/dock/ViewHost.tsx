import type { DockviewPanelApi, IDockviewPanelProps } from 'dockview-react';
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';
import { EDITOR_AREA, isEditorTab } from '../../../protocol/layout';
import { messages } from '../../../protocol/messages';
import { Editor, EditorArea, FileNotices, MissingEditor } from '../parts/EditorHost';
import { View } from '../parts/View';
import { useEditorTabs, useParts } from '../provided';
import { useCell } from '../useCell';
import { useKeptFrames } from './useKeptFrames';
import { useKeptScroll } from './useKeptScroll';

/** What is behind a tab: its view or editor, from the first time that it is shown, or a placeholder. */
export function ViewHost({ api, containerApi }: IDockviewPanelProps): ReactElement {
  const parts = useParts();
  const tabs = useEditorTabs();
  const label = useCell(parts.labels).get(api.id);
  const element = label?.element;
  const shown = useShown(api, element);
  const host = useRef<HTMLDivElement>(null);
  useKeptScroll(host, api, containerApi);
  useKeptFrames(host, api, containerApi);
  const tab = tabs.get(api.id);
  const draw = (): ReactNode => {
    if (api.id === EDITOR_AREA) return <EditorArea />;
    if (!element) return label && (tab ? <MissingEditor tab={tab} /> : <Placeholder api={api} />);
    const key = element.getUrl('');
    return (
      shown && (tab ? <Editor key={key} tab={tab} element={element} /> : <View key={key} view={element} tab={api.id} />)
    );
  };
  const { view, editor } = parts.describe(api.id);
  const content = (
    <div ref={host} className="wb-view" data-tab={api.id} data-view={view} data-editor={editor}>
      {draw()}
    </div>
  );
  if (!isEditorTab(api.id)) return content;
  return (
    <div className="wb-editor">
      {tab && <FileNotices tab={tab} />}
      {content}
    </div>
  );
}

/** Whether the panel has been on screen since `content` last changed. */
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
  const parts = useParts();
  return (
    <div className="pn-fill wb-placeholder wb-delayed">
      <div className="pn-empty">
        <h2>{messages.get('absent.view', { title: api.title ?? '' })}</h2>
        <p>{messages.get('absent.view.detail')}</p>
        <button type="button" onClick={() => void parts.close([api.id])}>
          {messages.get('tab.close')}
        </button>
      </div>
    </div>
  );
}
