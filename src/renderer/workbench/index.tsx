import 'dockview-react/dist/styles/dockview.css';
import './styles/theme.css';
import './styles/base.css';
import './styles/classes.css';
import './styles/dock.css';
import './styles/editors.css';
import './styles/chrome.css';
import './styles/dialogs.css';
import './styles/menus.css';
import type { DockviewApi } from 'dockview-react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { deferred } from '../../util/async';
import { WORKBENCH } from '../../protocol';
import type { Shell } from '../../protocol/shell';
import type { WorkbenchContext } from '../context';
import { Frame } from './chrome/Frame';
import { Documents } from './documents/documents';
import { createInteraction } from './interaction';
import { Workbench, WorkbenchProvider } from './workbench';

/** Draws the workbench into `root`, and resolves once it can be told what to show. */
export async function mountWorkbench(root: HTMLElement, context: WorkbenchContext): Promise<Shell> {
  const documents = new Documents(context.desktop);
  const recovering = documents.recover().catch((error) => context.blame(WORKBENCH, 'Unsaved work was not read', error));
  const [session] = await Promise.all([context.desktop.readSession(), recovering]);
  const workbench = new Workbench(context, session, documents);
  document.title = workbench.session.product.name;
  const dock = deferred<DockviewApi>();
  const page = createRoot(root);
  flushSync(() =>
    page.render(
      <WorkbenchProvider value={workbench}>
        <Frame onReady={dock.resolve} />
      </WorkbenchProvider>,
    ),
  );
  const api = await dock.promise;
  flushSync(() => workbench.start(api));
  return {
    ...createInteraction(context, workbench.dialogs, workbench.commands),
    notify: (bundle, message, options) => workbench.notify(bundle, message, options),
    showView: (id, instance) => workbench.perspectives.showView(id, instance),
    openEditor: (path, options) => workbench.editors.openEditor(path, options),
    readDocument: (path) => workbench.editors.readDocument(path),
    editDocument: (path, change) => workbench.editors.editDocument(path, change),
    openFiles: (paths) => workbench.editors.openEach(paths),
    checkDocument: (path) => documents.checkEach((document) => document.path === path),
    showPerspective: (id) => workbench.perspectives.show(id),
    runCommand: (id) => workbench.commands.run(id),
  };
}
