import 'dockview-react/dist/styles/dockview.css';
import './styles/theme.css';
import './styles/base.css';
import './styles/classes.css';
import './styles/dock.css';
import './styles/editors.css';
import './styles/chrome.css';
import './styles/dialogs.css';
import './styles/menus.css';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { WORKBENCH } from '../../protocol';
import { schemeOf } from '../../protocol/documents';
import type { Shell } from '../../protocol/shell';
import { deferred } from '../../util/async';
import { createModel } from '../model';
import { Documents } from '../model/documents/documents';
import { MAIN_WINDOW } from '../model/layout/dock';
import type { WorkbenchContext } from './context';
import { Frame } from './Frame';
import { createInput } from './input';
import { Keyboard } from './input/keyboard';
import { createInteraction } from './interaction';
import { Provide } from './provided';
import { paintTheme } from './theme';

/** Makes the model and draws it into `root`. Resolves once the workbench can be told what to show. */
export async function mountWorkbench(root: HTMLElement, context: WorkbenchContext): Promise<Shell> {
  const { api, desktop, selections, blame, stylesFor } = context;
  const document = root.ownerDocument;
  const documents = new Documents(desktop);
  const recovering = documents.recover().catch((error) => blame(WORKBENCH, 'Unsaved work was not read', error));
  const [session] = await Promise.all([desktop.readSession(), recovering]);
  const keyboard = new Keyboard(() => document);
  const model = createModel({ api, desktop, session, documents, selections, focus: keyboard, blame });
  const { commands, dialogs, dock, editors, feedback, perspectives, theme } = model;

  document.title = session.product.name;
  paintTheme(document, theme, new AbortController().signal);
  createInput(keyboard, model)(document);
  // Nothing watches a provider's documents.
  addEventListener('focus', () => void documents.checkEach(({ path }) => schemeOf(path) !== undefined));
  const ready = deferred<void>();
  const provided = { ...model, ownWindow: { id: MAIN_WINDOW, document }, bundleSupport: { blame, stylesFor } };
  flushSync(() =>
    createRoot(root).render(
      <Provide provided={provided}>
        <Frame model={model} context={context} session={session} onReady={ready.resolve} />
      </Provide>,
    ),
  );
  await ready.promise;
  dock.focus();

  return {
    ...createInteraction(context, dialogs, commands),
    notify: feedback.notify,
    showView: (id, instance) => perspectives.showView(id, instance),
    openEditor: (path, options) => editors.openEditor(path, options),
    readDocument: (path) => editors.readDocument(path),
    editDocument: (path, change, options) => editors.editDocument(path, change, options),
    moveDocument: (from, to) => editors.moveDocument(from, to),
    openFiles: (paths) => editors.openEach(paths),
    checkDocument: (path) => documents.checkEach((document) => document.path === path),
    showPerspective: (id) => perspectives.show(id),
    runCommand: (id) => commands.run(id),
  };
}
