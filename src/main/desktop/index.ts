import { join } from 'node:path';
import { app, type BrowserWindow, nativeTheme } from 'electron';
import type { Remote } from '../../api';
import { messages } from '../../protocol/messages';
import { ignore } from '../../util/async';
import { isNamed, messageOf } from '../../util/errors';
import { isWorkspace, type Workspace } from '../../protocol/layout';
import { type Desktop, isUserKeys, type Shell, type UserKeys } from '../../protocol/shell';
import type { Branding } from '../../kernel/branding';
import { createDocumentServices } from '../../kernel/documents';
import type { Origins } from '../../kernel/documents/sources';
import type { Product } from '../../kernel/product';
import type { StoreFormat } from '../../kernel/stores/store';
import type { DetachedWindows } from '../detached-windows';
import type { Hangs } from '../hangs';
import { atLastMoment } from './ending';
import { createFiles } from './files';
import { LastFolder } from './last-folder';
import { LazyStore } from './lazy-store';
import { createMenuBar } from './menu';
import { runRole } from './native';
import { offerTextMenu } from './text-menu';
import { createViewStates } from './view-states';

export interface DesktopOptions {
  readonly window: BrowserWindow;
  readonly detached: Pick<DetachedWindows, 'current' | 'services'>;
  readonly shell: Remote<Shell>;
  readonly product: Product;
  readonly branding: Pick<Branding, 'hidden' | 'product'>;
  readonly dataFolder: string;
  readonly pluginsFolders: readonly string[];
  readonly installing: Pick<Desktop, 'examine' | 'install'>;
  readonly origins: Origins;
  readonly hangs: Pick<Hangs, 'noteBusy' | 'takeSuspects'>;
  /** Logs a failure that no caller could handle, such as a full disk. */
  report(message: string): void;
}

const WORKSPACE: StoreFormat<Workspace> = {
  version: 1,
  initial: { layouts: {}, introduced: false },
  isValid: isWorkspace,
};

const KEYS: StoreFormat<UserKeys> = { version: 1, initial: {}, isValid: isUserKeys };

/** The native side of the workbench. It outlives the page, so a page that was killed finds its layout here. */
export function createDesktop(options: DesktopOptions): Desktop {
  const { window, detached, shell, product, dataFolder, pluginsFolders, origins, hangs, report } = options;
  const workspace = new LazyStore(join(dataFolder, 'layout.json'), WORKSPACE, report);
  const { read: readViewStates, ...viewStates } = createViewStates(dataFolder, report);
  const onChange = (path: string): void => void shell.checkDocument(path).catch(ignore);
  const documents = createDocumentServices({ ...origins, dataFolder, onChange, report });
  atLastMoment(() => void documents.flushDrafts().catch(ignore));
  const keys = new LazyStore(join(dataFolder, 'keys.json'), KEYS, report);
  const runCommand = (id: string): void => {
    shell.runCommand(id).catch((error) => {
      if (isNamed(error, 'Disconnected') || isNamed(error, 'NoWindow')) return;
      report(`The menu could not run ${id}: ${messageOf(error)}`);
    });
  };
  const setMenu = createMenuBar(runCommand, options.branding);
  // With the menu bar there from the start, the page does not jump when its commands arrive.
  setMenu([]);
  offerTextMenu(window);

  return {
    ...createFiles(() => detached.current, pluginsFolders, new LastFolder(dataFolder, report), dataFolder),
    ...options.installing,
    ...detached.services,
    ...documents,
    ...viewStates,
    readSession: async () => ({
      product: { name: product.name, about: product.about, perspective: product.perspective },
      versions: {
        [messages.get('product.version')]: app.getVersion(),
        Electron: process.versions.electron,
        Chromium: process.versions.chrome,
        'Node.js': process.versions.node,
      },
      workspace: workspace.value,
      keys: keys.value,
      viewStates: readViewStates(),
      hangSuspects: hangs.takeSuspects(),
    }),
    noteBusy: async (id) => hangs.noteBusy(id),
    saveWorkspace: async (value) => workspace.set(value),
    saveKeys: async (value) => {
      keys.set(value);
      keys.flush();
    },
    setMenu: async (entries) => setMenu(entries),
    runNative: async (id) => {
      if (id === 'quit') app.quit();
      else runRole(id, detached.current);
    },
    setTheme: async (theme) => {
      if (nativeTheme.themeSource !== theme) nativeTheme.themeSource = theme;
    },
  };
}
