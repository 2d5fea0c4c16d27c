import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import type { ConfigurationElement } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import { messages } from '../../../protocol/messages';
import { messageOf } from '../../../util/errors';
import { NEW_DOCUMENT, OPEN_FILE, OPEN_WITH } from '../../model/catalogue/files';
import type { DocumentModel } from '../../model/documents/model';
import { contentOf } from '../../model/editors/choice';
import type { EditorTab } from '../../model/editors/tabs';
import { Icon } from '../controls/Icon';
import { Offers } from '../controls/Offers';
import { useCommands, useDock, useDocuments, useEditors, useEditorTabs, useFeedback, useParts } from '../provided';
import { useCell } from '../useCell';
import { Loading } from './Loading';
import { View } from './View';

/** The text editor contributes this command. A product may be without it. */
const COMPARE = 'penumbra.editor.text.compare';

/** An editor, once its document has been read. */
export function Editor({ tab, element }: { tab: EditorTab; element: ConfigurationElement }): ReactNode {
  const tabs = useEditorTabs();
  const parts = useParts();
  const [failure, setFailure] = useState<string>();
  useCell(tabs.all);
  useEffect(() => {
    if (failure === undefined) tabs.load(tab, contentOf(element)).catch((error) => setFailure(messageOf(error)));
  }, [tabs, tab, element, failure]);
  if (tab.document) return <View view={element} tab={tab.id} />;
  if (failure === undefined) return <Loading tab={tab.id} />;
  return (
    <div className="pn-fill wb-placeholder">
      <div className="pn-empty" role="alert">
        <p>{failure}</p>
        <p>
          <button type="button" onClick={() => setFailure(undefined)}>
            {messages.get('documents.notice.retry')}
          </button>{' '}
          <button type="button" onClick={() => void parts.close([tab.id])}>
            {messages.get('tab.close')}
          </button>
        </p>
      </div>
    </div>
  );
}

export function MissingEditor({ tab }: { tab: EditorTab }): ReactElement {
  const tabs = useEditorTabs();
  const commands = useCommands();
  useCell(tabs.all);
  const hasOthers = useCell(commands.all).some(({ category }) => category === 'openWith');
  return (
    <div className="pn-fill wb-placeholder wb-delayed">
      <div className="pn-empty">
        <h2>{messages.get('absent.editor', { name: tab.name })}</h2>
        <p>{messages.get('absent.editor.detail')}</p>
        {tab.dirty && <p>{messages.get('absent.unsaved')}</p>}
        {hasOthers && (
          <button type="button" onClick={() => commands.run(OPEN_WITH)}>
            {messages.get('command.openWith')}
          </button>
        )}
      </div>
    </div>
  );
}

/** Says what has happened to the files of a tab's documents. */
export function FileNotices({ tab }: { tab: EditorTab }): ReactNode {
  useCell(useEditorTabs().all);
  const affected = [...tab.documents].filter(({ state }) => ['changed', 'deleted', 'unreadable'].includes(state.kind));
  return affected.map((document) => <FileNotice key={document.path} document={document} />);
}

function FileNotice({ document }: { document: DocumentModel }): ReactElement {
  const documents = useDocuments();
  const { saving } = useEditors();
  const dock = useDock();
  const { attempt } = useFeedback();
  const commands = useCommands();
  const canCompare = useCell(commands.all).some(({ id }) => id === COMPARE) && document.content === 'text';
  const button = (label: string, work: () => Promise<unknown>): ReactElement => (
    <button key={label} type="button" onClick={() => void attempt(WORKBENCH, label, work).then(() => dock.focus())}>
      {label}
    </button>
  );
  const notice = (text: string, ...buttons: ReactElement[]): ReactElement => (
    <div className="wb-file-notice" role="alert">
      <Icon name="warning" className="pn-warning" />
      <span className="pn-spacer">{text}</span>
      {buttons}
    </div>
  );
  const { name, state } = document;
  if (state.kind === 'unreadable') {
    return notice(
      messages.get('documents.notice.unreadable', { name, reason: state.fault }),
      button(messages.get('documents.notice.retry'), () => documents.check(document)),
    );
  }
  if (state.kind === 'deleted') {
    return notice(
      messages.get('documents.notice.deleted', { name }),
      button(messages.get('documents.notice.saveAgain'), () => saving.save(document)),
    );
  }
  return notice(
    messages.get('documents.notice.changed', { name }),
    ...(canCompare
      ? [button(messages.get('documents.notice.compare'), () => commands.execute(COMPARE, { path: document.path }))]
      : []),
    button(messages.get('documents.notice.reload'), () => documents.revert(document)),
    button(messages.get('documents.notice.keep'), () => documents.overrule(document)),
  );
}

export function EditorArea(): ReactElement {
  return (
    <div className="pn-empty wb-no-views">
      <p>{messages.get('frame.noDocument')}</p>
      <Offers ids={[OPEN_FILE, NEW_DOCUMENT]} />
    </div>
  );
}
