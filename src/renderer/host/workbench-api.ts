import type { Logger } from '../../host/log';
import type { WorkbenchLink } from '../../protocol/interaction';
import type { Desktop, Shell } from '../../protocol/shell';

/** `workbench` as a bundle's code in the window gets it. */
export function createWorkbenchApi(
  bundle: string,
  shell: Promise<Shell>,
  desktop: Desktop,
  log: Logger,
): WorkbenchLink {
  return {
    notify: (message, options) =>
      void shell
        .then((ready) => ready.notify(bundle, String(message), options))
        .catch((error) => log('error', bundle, `The notification "${message}" was not shown`, error)),
    showView: async (id, options) => (await shell).showView(id, options),
    openEditor: async (path, options) => (await shell).openEditor(path, options),
    readDocument: async (path, options) => (await shell).readDocument(path, options),
    editDocument: async (path, change, options) => (await shell).editDocument(path, change, options),
    moveDocument: async (from, to) => (await shell).moveDocument(from, to),
    showPerspective: async (id) => (await shell).showPerspective(id),
    reveal: (path) => desktop.reveal(path),
    chooseFile: (title, extensions) => desktop.chooseFile(title, extensions),
    chooseFiles: (title, extensions) => desktop.chooseFiles(title, extensions),
    chooseFolder: (title) => desktop.chooseFolder(title),
    chooseSavePath: (suggestion) => desktop.chooseSavePath(suggestion),
    openDialog: async (run, dialog) => (await shell).openDialog(run, dialog),
    executeCommand: async (id, variables) => (await shell).executeCommand(id, variables),
    setContextKey: async (run, key, value) => (await shell).setContextKey(run, key, value),
    saveText: (suggestedName, text) => desktop.saveText(suggestedName, text),
  };
}
