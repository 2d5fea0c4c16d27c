import { join } from 'node:path';
import { app, BrowserWindow, ipcMain, type MessagePortMain, nativeTheme } from 'electron';
import { ignore } from '../util/async';
import { CONNECT, ORIGIN } from '../protocol';
import { INSTALLATION } from '../kernel/installation';
import type { Product } from '../kernel/product';
import type { PreferenceValue } from '../api';
import type { Logger } from '../host/log';
import type { WindowLink } from '../kernel/hosts/window-link';
import { PLATFORM } from '../kernel/stores/log';
import { restoreBounds } from './desktop/bounds';
import type { Policy } from './policy';

const PAGE = process.env.ELECTRON_RENDERER_URL ?? `${ORIGIN}/index.html`;
/** A page that dies again and again is loaded ever more slowly, which leaves time to take the culprit away. */
const RELOAD = { firstDelayMs: 250, longestDelayMs: 30_000, forgetAfterMs: 60_000 };

type Link = Pick<WindowLink, 'attach' | 'detach'>;

interface Dependencies {
  readonly link: Link;
  readonly product: Product;
  readonly theme: PreferenceValue | undefined;
  readonly dataFolder: string;
  readonly policy: Pick<Policy, 'enforce'>;
  readonly log: Logger;
  report(message: string): void;
}

/** Opens the main window, locked down, and connects each page that it loads to the kernel. */
export function openWindow({ link, product, theme, dataFolder, policy, log, report }: Dependencies): BrowserWindow {
  const bounds = restoreBounds(dataFolder, report);
  // The window has the chosen theme's colour even before its page has painted.
  if (theme === 'light' || theme === 'dark') nativeTheme.themeSource = theme;
  const window = new BrowserWindow({
    title: product.name,
    icon: product.icon,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1c1e24' : '#ffffff',
    ...bounds.options,
    webPreferences: {
      preload: join(INSTALLATION, 'out', 'preload', 'index.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // Listeners and jobs in a minimised window keep their pace.
      backgroundThrottling: false,
    },
  });
  bounds.track(window);
  policy.enforce(window.webContents);
  // A plug-in's beforeunload handler cannot keep the application from quitting.
  window.webContents.on('will-prevent-unload', (event) => event.preventDefault());
  window.webContents.session.setSpellCheckerLanguages([]);
  acceptConnections(link, log, window);
  reviveWhenGone(link, log, window);
  window.on('page-title-updated', (event) => event.preventDefault());
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.show();
    window.focus();
  });
  // A load that fails is reported by its event. One that a reload cuts short is no failure.
  window.loadURL(PAGE).catch(ignore);
  return window;
}

/** The only message on Electron's own IPC hands over a port, and only our page in our window may send it. */
function acceptConnections(link: Link, log: Logger, { webContents }: BrowserWindow): void {
  let current: MessagePortMain | undefined;
  ipcMain.on(CONNECT, ({ sender, senderFrame, ports: [port] }) => {
    const isOurs = sender === webContents && senderFrame?.parent === null && senderFrame.url.startsWith(PAGE);
    if (!isOurs || !port) {
      port?.close();
      return log('warning', PLATFORM, `A connection from ${senderFrame?.url} was refused`);
    }
    current = port;
    port.on('close', () => port === current && link.detach('The window was reloaded'));
    link.attach({
      send: (message) => port.postMessage(message),
      onMessage: (receive) => port.on('message', ({ data }) => receive(data)).start(),
    });
  });
}

function reviveWhenGone(link: Link, log: Logger, window: BrowserWindow): void {
  let delayMs = 0;
  let lastDeath = -Infinity;
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    link.detach("The window's process has ended");
    log('error', PLATFORM, `The window's process has ended (${reason}), and is started again`);
    const isRepeat = performance.now() - lastDeath < RELOAD.forgetAfterMs;
    delayMs = isRepeat ? Math.min(delayMs * 2 || RELOAD.firstDelayMs, RELOAD.longestDelayMs) : 0;
    lastDeath = performance.now();
    setTimeout(() => window.isDestroyed() || window.loadURL(PAGE).catch(ignore), delayMs);
  });
  window.webContents.on('did-fail-load', (_event, _code, description, url, isMainFrame) => {
    if (isMainFrame && description) log('error', PLATFORM, `${url} could not be loaded: ${description}`);
  });
}
