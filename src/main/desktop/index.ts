import { join } from 'node:path';
import { app, type BrowserWindow, Menu, nativeTheme, shell as system } from 'electron';
import { isNamed, messageOf } from '../../util/errors';
import { isWorkspace, type Workspace } from '../../protocol/layout';
import type { Remote } from '../../protocol/rpc';
import type { Desktop, MenuEntry, Shell } from '../../protocol/shell';
import type { Product } from '../../kernel/product';
import type { StoreFormat } from '../../kernel/stores/store';
import { createFiles } from './files';
import { createInstaller } from './install';
import { LastFolder } from './last-folder';
import { LazyStore } from './lazy-store';
import { buildMenu } from './menu';
import { runRole } from './native';

export interface DesktopOptions {
  readonly window: BrowserWindow;
  readonly shell: Remote<Shell>;
  readonly product: Product;
  readonly dataFolder: string;
  readonly pluginsFolders: readonly string[];
  /** Logs a failure that no caller could handle, such as a full disk. */
  report(message: string): void;
}

const WORKSPACE: StoreFormat<Workspace> = {
  version: 1,
  initial: { layouts: {}, introduced: false },
  isValid: isWorkspace,
};

/** The native side of the workbench. It outlives the page, so a page that was killed finds its layout here. */
export function createDesktop({ window, shell, product, dataFolder, pluginsFolders, report }: DesktopOptions): Desktop {
  const workspace = new LazyStore(join(dataFolder, 'layout.json'), WORKSPACE, report);
  const runCommand = (id: string): void => {
    shell.runCommand(id).catch((error) => {
      if (isNamed(error, 'Disconnected') || isNamed(error, 'NoWindow')) return;
      report(`The menu could not run ${id}: ${messageOf(error)}`);
    });
  };
  const setMenu = (entries: readonly MenuEntry[]): void => Menu.setApplicationMenu(buildMenu(entries, runCommand));
  // With the menu bar there from the start, the page does not jump when its commands arrive.
  setMenu([]);

  return {
    ...createFiles(window, pluginsFolders, new LastFolder(dataFolder, report)),
    ...createInstaller(pluginsFolders, (path) => system.trashItem(path)),
    readSession: async () => ({
      product: { name: product.name, about: product.about, perspective: product.perspective },
      versions: {
        Version: app.getVersion(),
        Electron: process.versions.electron,
        Chromium: process.versions.chrome,
        'Node.js': process.versions.node,
      },
      workspace: workspace.value,
    }),
    saveWorkspace: async (value) => workspace.set(value),
    setMenu: async (entries) => setMenu(entries),
    runNative: async (id) => {
      if (id === 'quit') app.quit();
      else runRole(id, window);
    },
    setTheme: async (theme) => {
      if (nativeTheme.themeSource !== theme) nativeTheme.themeSource = theme;
    },
  };
}
