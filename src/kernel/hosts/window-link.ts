import type { NotificationOptions, ProcessInfo } from '../../api';
import type { Logger } from '../../host/log';
import type { WorkbenchLink } from '../../protocol/interaction';
import type { Transport } from '../../protocol/rpc';
import { type Desktop, desktopGuards } from '../../protocol/shell';
import { deferred, ignore } from '../../util/async';
import { isNamed, namedError } from '../../util/errors';
import type { Launcher } from '../processes/child';
import type { Keyring } from '../stores/secrets';
import type { AttachHost, Link } from './attach';
import { HEADLESS, InteractionRelay } from './interaction';

/** What only Electron can do. A kernel without it is headless. */
export interface Native {
  readonly desktop: Desktop;
  readonly launch: Launcher;
  readonly keyring: Keyring;
  /** Measures the main process, the window's process, and the given processes of bundles. */
  measure(own: readonly { bundle: string; pid: number }[]): ProcessInfo[];
  /** The address of the proxy that the window would use for a URL, if any. */
  findProxy(url: string): Promise<string | undefined>;
  trash(path: string): Promise<void>;
}

interface Dependencies {
  readonly native: Native | undefined;
  readonly attachHost: AttachHost;
  readonly log: Logger;
  /** Records that the code which is running now waits for the window. */
  noteCall(): void;
  /** May add a signal that withdraws the notification. */
  watchOffer(options: NotificationOptions): NotificationOptions;
}

/** The kernel's connection to the page in the window. Each load of the page makes a new one. */
export class WindowLink {
  /** Absent while no page is connected. */
  private link?: Link;
  private next = deferred<Link>();
  private readonly relay = new InteractionRelay({
    isConnected: () => this.link !== undefined,
    call: (method, ...args) => this.callShell(method, ...args),
  });

  constructor(private readonly deps: Dependencies) {}

  attach(transport: Transport): void {
    const { attachHost, native } = this.deps;
    this.detach('The window was reloaded');
    this.link = attachHost('window', transport);
    if (native) this.link.peer.expose('desktop', native.desktop, desktopGuards);
    this.next.resolve(this.link);
    this.relay.restore();
  }

  detach(reason: string): void {
    const { link } = this;
    if (!link) return;
    this.link = undefined;
    this.next = deferred();
    link.peer.close(reason);
  }

  /** Tells all who wait for a page that none will come. */
  close(): void {
    if (!this.link) this.next.promise.catch(ignore);
    this.next.reject(namedError('NoWindow', 'The window has been closed'));
  }

  /** The current page, or else the next. */
  async connection(): Promise<Link> {
    if (!this.deps.native) throw namedError('NoWindow', 'This needs the window, and the run is headless');
    this.deps.noteCall();
    return this.next.promise;
  }

  async callShell(method: string, ...args: unknown[]): Promise<unknown> {
    return (await this.connection()).peer.invoke('shell', 'callShell', [method, args]);
  }

  workbenchFor(bundle: string): WorkbenchLink {
    const { log, native } = this.deps;
    const desktop = native?.desktop;
    return {
      notify: (message, options) => {
        if (!desktop) return log(options?.severity ?? 'info', bundle, message);
        this.callShell(
          'notify',
          bundle,
          String(message),
          options?.buttons ? this.deps.watchOffer(options) : options,
        ).catch((error) => {
          log(
            'warning',
            bundle,
            `The notification "${message}" was not shown`,
            isNamed(error, 'NoWindow') ? undefined : error,
          );
        });
      },
      showView: async (id, options) => void (desktop && (await this.callShell('showView', id, options))),
      openEditor: async (path, options) => void (desktop && (await this.callShell('openEditor', path, options))),
      readDocument: (path, options) => this.callShell('readDocument', path, options) as Promise<string>,
      editDocument: async (path, change, options) => void (await this.callShell('editDocument', path, change, options)),
      moveDocument: async (from, to) => void (desktop && (await this.callShell('moveDocument', from, to))),
      showPerspective: async (id) => void (desktop && (await this.callShell('showPerspective', id))),
      reveal: async (path) => desktop?.reveal(path),
      chooseFile: async (title, extensions) => desktop?.chooseFile(title, extensions),
      chooseFiles: async (title, extensions) => (await desktop?.chooseFiles(title, extensions)) ?? [],
      chooseFolder: async (title) => desktop?.chooseFolder(title),
      chooseSavePath: async (suggestion) => desktop?.chooseSavePath(suggestion),
      ...(desktop ? this.relay.link : HEADLESS),
      saveText: async (suggestedName, text) => desktop?.saveText(suggestedName, text),
    };
  }
}
