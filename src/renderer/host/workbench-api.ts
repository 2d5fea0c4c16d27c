import type { Workbench } from '../../api';
import type { Logger } from '../../host/log';
import type { Desktop, Shell } from '../../protocol/shell';

/** `workbench` as a bundle's code in the window gets it. */
export function createWorkbenchApi(bundle: string, shell: Promise<Shell>, desktop: Desktop, log: Logger): Workbench {
  return {
    notify: (message, options) =>
      void shell
        .then((ready) => ready.notify(bundle, String(message), options))
        .catch((error) => log('error', bundle, `The notification "${message}" was not shown`, error)),
    showView: async (id) => (await shell).showView(id),
    showPerspective: async (id) => (await shell).showPerspective(id),
    reveal: (path) => desktop.reveal(path),
    chooseFile: (title, extensions) => desktop.chooseFile(title, extensions),
    saveText: (suggestedName, text) => desktop.saveText(suggestedName, text),
  };
}
