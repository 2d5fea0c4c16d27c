/** The application in Electron's main process: it hosts the kernel, and gives it a window. */
import { app, type BrowserWindow, Menu, session, shell as system } from 'electron';
import { proxyFromChromium, routeFetch } from '../node-host/proxy';
import { ignore } from '../util/async';
import { messageOf } from '../util/errors';
import type { PagePolicy } from '../protocol/policy';
import { THEME_PREFERENCE } from '../protocol/product';
import { forward } from '../protocol/rpc';
import { lendToTest, TESTED_API } from '../protocol/testing';
import type { Desktop, Shell } from '../protocol/shell';
import { createKernel } from '../kernel/kernel';
import { type LaunchRequest, reportToTerminal, surveyQuickly } from '../kernel/launch';
import type { Native } from '../kernel/hosts/window-link';
import { PLATFORM } from '../kernel/stores/log';
import { readApplication } from '../kernel/sites/application';
import { peekPreference } from '../kernel/stores/early-preference';
import type { Arguments } from './arguments';
import { createConsent } from './consent';
import { createDesktop } from './desktop';
import { createInstalling } from './desktop/install';
import { DetachedWindows } from './detached-windows';
import { giveUp } from './give-up';
import { darkenGtk } from './gtk-theme';
import { Hangs } from './hangs';
import { runInstaller } from './installer';
import { claimDataFolder } from './instance';
import { Policy } from './policy';
import { keyring } from './keyring';
import { gatherFiles } from './launches';
import { registerSchemes, serveFiles } from './protocol';
import { reportToConsole } from './reports';
import { followShellPath } from './shell-path';
import { forkUtility, measureProcesses } from './utility';
import { openWindow } from './window';

const WINDOW_HEAD_START_MS = 1000;

/** `onLaunched` is called once the window has had its head start, when work that can wait may begin. */
export function start(request: Arguments, onLaunched: () => void): void {
  // A terminal that has gone is no reason for the window to go.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', ignore);
  const installation = surveyQuickly(request);
  // Chromium's own texts, such as the names of keys, follow this switch.
  if (!app.commandLine.hasSwitch('lang')) app.commandLine.appendSwitch('lang', installation.inventory.locale);
  app.setName(installation.product.name);
  const claimed = claimDataFolder(installation.dataFolder, request.files);
  const deliverFiles = gatherFiles(request.files);
  const { product, dataFolder } = installation;
  if ((peekPreference(dataFolder, THEME_PREFERENCE) ?? product.defaults.get(THEME_PREFERENCE)) === 'dark') darkenGtk();
  registerSchemes();
  Menu.setApplicationMenu(null);
  keepNetworkInProcess();
  claimed
    .then((isFirst) => (isFirst ? app.whenReady() : new Promise<never>(() => app.exit(0))))
    .then(() => run(installation, request, deliverFiles))
    .then(onLaunched)
    .catch(giveUp);
}

async function run(
  { inventory, product, dataFolder, remember }: ReturnType<typeof surveyQuickly>,
  { safeMode, developerTools }: LaunchRequest,
  deliverFiles: ReturnType<typeof gatherFiles>,
): Promise<void> {
  const native: Native = {
    desktop: forward<Desktop>(async (method, args) => Reflect.apply(Reflect.get(desktop, method), desktop, args)),
    launch: (...args) => {
      shellPath?.ensure();
      return forkUtility(...args);
    },
    measure: measureProcesses,
    findProxy: async (url) => proxyFromChromium(await session.defaultSession.resolveProxy(url), url),
    keyring,
    trash: (path) => system.trashItem(path),
  };
  routeFetch(native.findProxy);
  const application = readApplication();
  const packaged = application && { application, runInstaller };
  const kernel = createKernel(inventory, { dataFolder, safeMode, developerTools, product, native, packaged });
  const { entries, problems, consoles, lifecycle, scripts, settings, branding, log, report } = kernel;
  reportToTerminal(entries, problems, kernel.owners);
  reportToConsole({ consoles, entries, problems, branding, arrivals: kernel.updater.arrivals });
  const shellPath = followShellPath(dataFolder, (message) => log('warning', PLATFORM, message));
  const release = kernel.guard();
  const shell = forward<Shell & PagePolicy>((method, args) => kernel.window.callShell(method, ...args));
  const policy = new Policy({ pagePolicy: shell, log, analysis: () => lifecycle.analysis });
  serveFiles({ lifecycle, linker: kernel.linker, scripts, policy, log });

  const theme = settings.preferences.value[THEME_PREFERENCE] ?? product.defaults.get(THEME_PREFERENCE);
  const window = openWindow({ link: kernel.window, product, theme, dataFolder, policy, log, report });
  const detached = new DetachedWindows({ main: window, shell, policy, icon: product.icon });
  const hangs = new Hangs({
    window,
    scripts,
    log,
    notify: (message, options) => kernel.api().workbench.notify(message, options),
    word: kernel.word,
    analysis: () => lifecycle.analysis,
    disable: (id) => kernel.api().actions.run('penumbra.runtime.disable', { id }),
  });
  const desktop: Desktop = createDesktop({
    window,
    detached,
    hangs,
    shell,
    product,
    branding,
    dataFolder,
    pluginsFolders: inventory.folders,
    installing: createInstalling({ installer: kernel.installer, folders: inventory.folders, log }),
    origins: { providers: () => kernel.api().registry, readPacked: (path) => inventory.readFile(path) },
    report,
  });
  const mayQuit = createConsent({
    window,
    inquire: () => [
      ...kernel.quitWatchers.ask(),
      {
        who: product.name,
        reasons: desktop.flushDrafts().then(
          () => [],
          (error) => [messageOf(error)],
        ),
      },
    ],
    notify: (message, options) => kernel.api().workbench.notify(message, options),
  });
  // Windows may end the process at any moment after this, and no plug-in is to blame for that.
  window.on('session-end', release);
  stopBeforeQuitting(window, mayQuit, () => {
    detached.leave();
    hangs.leave();
    return kernel.stop().finally(release).then(remember);
  });
  const started = kernel.start();
  if (process.env[TESTED_API]) lendToTest(started.then(kernel.api));
  await started;
  deliverFiles((files) => void shell.openFiles(files).catch(ignore));
  kernel.api().platform.onChange(() => policy.review());
  await kernel.window.connection().catch(ignore);
  await kernel.updater.watch(WINDOW_HEAD_START_MS);
  void shellPath?.refresh();
}

/** The page comes from this process, so a process for the network would only cost time and memory at each launch. */
function keepNetworkInProcess(): void {
  const features = [app.commandLine.getSwitchValue('enable-features'), 'NetworkServiceInProcess2'];
  app.commandLine.appendSwitch('enable-features', features.filter(Boolean).join());
}

/** The page stays until every bundle has stopped, so that its listeners are terminated too. */
function stopBeforeQuitting(window: BrowserWindow, mayQuit: () => Promise<boolean>, stop: () => Promise<void>): void {
  let state: 'running' | 'stopping' | 'stopped' = 'running';
  const quit = (): void => {
    if (state !== 'running') return;
    state = 'stopping';
    if (!window.isDestroyed()) window.hide();
    stop()
      .then(() => {
        state = 'stopped';
        app.quit();
      })
      .catch(giveUp);
  };
  const request = (event: Electron.Event): void => {
    if (state !== 'stopped') event.preventDefault();
    if (state === 'running') mayQuit().then((may) => may && quit(), giveUp);
  };
  window.on('close', request).on('closed', () => quit());
  app.on('before-quit', request).on('window-all-closed', ignore);
  // These quit without asking, since nobody may be there to answer. Logging out of Windows sends no `before-quit`.
  window.on('session-end', () => quit());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => quit());
}
