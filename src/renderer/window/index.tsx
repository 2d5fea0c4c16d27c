import 'dockview-react/dist/styles/dockview.css';
import './styles/theme.css';
import './styles/base.css';
import './styles/classes.css';
import './styles/dock.css';
import './styles/editors.css';
import './styles/chrome.css';
import './styles/dialogs.css';
import './styles/menus.css';
import { WORKBENCH } from '../../protocol';
import { schemeOf } from '../../protocol/documents';
import { frontTabsOf } from '../../protocol/layout';
import { messages } from '../../protocol/messages';
import type { Shell } from '../../protocol/shell';
import { createModel } from '../model';
import { Documents } from '../model/documents/documents';
import type { WorkbenchContext } from './context';
import { Frame } from './Frame';
import { createInput } from './input';
import { FrameKeys } from './input/frames';
import { Keyboard } from './input/keyboard';
import { createInteraction } from './interaction';
import { Islands } from './islands';
import { Provide } from './provided';
import { paintTheme } from './theme';
import { Windows } from './windows';

/** Makes the model and draws it into `root`. Resolves once the workbench can be told what to show. */
export async function mountWorkbench(root: HTMLElement, context: WorkbenchContext): Promise<Shell> {
  const { api, branding, desktop, selections, blame, stylesFor } = context;
  const document = root.ownerDocument;
  const documents = new Documents(desktop);
  const recovering = documents.recover().catch((error) => blame(WORKBENCH, 'Unsaved work was not read', error));
  const [session] = await Promise.all([desktop.readSession(), recovering]);
  const keyboard: Keyboard = new Keyboard(() => windows.documentOf(dock.current.get()) ?? document);
  const model = createModel({ api, branding, desktop, session, documents, selections, focus: keyboard, blame });
  const { commands, dialogs, dock, editors, feedback, mounting, parts, perspectives, quarantine, theme } = model;

  document.title = session.product.name;
  paintTheme(document, theme);
  const listen = createInput(keyboard, model);
  const frameKeys = new FrameKeys({ commands, desktop, dock, strokes: model.strokes });
  const islands = new Islands({ mounting, parts, quarantine, blame });
  // A provider's documents are not watched as files are, so they have to be checked for changes.
  const checkProvided = (): void => void documents.checkEach(({ path }) => schemeOf(path) !== undefined);
  const windows: Windows = new Windows({
    dock,
    dialogs,
    desktop,
    fill: (ownWindow, onReady) => {
      listen(ownWindow.document);
      frameKeys.watch(ownWindow);
      ownWindow.document.defaultView?.addEventListener('focus', checkProvided);
      return (
        <Provide provided={{ ...model, ownWindow, islands, stylesFor }}>
          <Frame model={model} context={context} session={session} onReady={onReady} />
        </Provide>
      );
    },
    reportFailure: (error) => {
      blame(WORKBENCH, 'A window could not be opened', error);
      feedback.notify(WORKBENCH, messages.get('windows.failed'), { severity: 'error' });
    },
  });
  islands.preload(frontTabsOf(dock.read()));
  await windows.start(root);
  dock.focus();

  return {
    ...createInteraction(context, dialogs, commands),
    notify: feedback.notify,
    showView: (id, options) =>
      mounting.whenMounted(perspectives.showView(id, options?.instance, options?.focus !== false)),
    openEditor: (path, options) => editors.openEditor(path, options),
    readDocument: (path, options) => editors.readDocument(path, options),
    editDocument: (path, change, options) => editors.editDocument(path, change, options),
    moveDocument: (from, to) => editors.moveDocument(from, to),
    openFiles: (paths) => editors.openEach(paths),
    checkDocument: (path) => documents.checkEach((document) => document.path === path),
    showPerspective: (id) => perspectives.show(id),
    closeWindow: (id) => dock.closeWindow(id),
    noteWindowBounds: (id, bounds) => dock.noteBounds(id, bounds),
    pressClaimedKey: (id, meanings, isRepeat) => frameKeys.press(id, meanings, isRepeat),
    runCommand: (id) => commands.run(id),
  };
}
