import type { Workbench } from '../../api';
import { deferred, ignore } from '../../util/async';
import { isNamed, namedError } from '../../util/errors';
import type { WindowServices } from '../../protocol';
import { kernelGuards, windowGuards } from '../../protocol/guards';
import { Peer, type Remote, type Transport } from '../../protocol/rpc';
import { type Desktop, desktopGuards } from '../../protocol/shell';
import { createServices } from './services';
import { PLATFORM } from '../stores/log';
import { WINDOW } from '../lifecycle/activation';
import type { Kernel } from '../kernel';

/** What only Electron can do. A kernel without it is headless. */
export interface Native {
  readonly desktop: Desktop;
  trash(path: string): Promise<void>;
}

/** The kernel's connection to the page in the window. Each load of the page makes a new one. */
export class WindowLink {
  /** Absent while no page is connected. */
  services?: Remote<WindowServices>;
  private peer?: Peer;
  private next = deferred<Peer>();

  constructor(
    private readonly kernel: Kernel,
    private readonly native: Native | undefined,
  ) {}

  attach(transport: Transport): void {
    const { kernel, native } = this;
    this.detach('The window was reloaded');
    const asWindow: Transport = {
      send: (message) => transport.send(message),
      onMessage: (receive) =>
        transport.onMessage((message) => kernel.owners.startingFor(WINDOW, () => receive(message))),
    };
    const peer = new Peer(asWindow, (message) => kernel.host.log('warning', PLATFORM, message));
    peer.expose('kernel', createServices(kernel, 'renderer'), kernelGuards);
    if (native) peer.expose('desktop', native.desktop, desktopGuards);
    kernel.host.connect(peer);
    this.peer = peer;
    this.services = peer.proxy<WindowServices>('window', Object.keys(windowGuards));
    const bundles = [...kernel.host.registry.bundles.values()];
    const preferences = kernel.settings.preferences.value;
    this.services.greet({ bundles, preferences, folders: kernel.inventory.folders }).catch(ignore);
    this.next.resolve(peer);
  }

  detach(reason: string): void {
    const { peer } = this;
    if (!peer) return;
    this.peer = this.services = undefined;
    this.next = deferred();
    this.kernel.jobs.withdrawAll('renderer');
    peer.close(reason);
  }

  /** Tells all who wait for a page that none will come. */
  close(): void {
    if (!this.peer) this.next.promise.catch(ignore);
    this.next.reject(namedError('NoWindow', 'The window has been closed'));
  }

  /** The current page, or else the next. */
  async connection(): Promise<Peer> {
    if (!this.native) throw namedError('NoWindow', 'This needs the window, and the run is headless');
    this.kernel.activation.noteWindowCall();
    return this.next.promise;
  }

  async callShell(method: string, ...args: unknown[]): Promise<unknown> {
    return (await this.connection()).call('window', 'callShell', [method, args]);
  }

  workbenchFor(bundle: string): Workbench {
    const { host } = this.kernel;
    const desktop = this.native?.desktop;
    return {
      notify: (message, options) => {
        if (!desktop) return host.log(options?.severity ?? 'info', bundle, message);
        this.callShell('notify', bundle, String(message), options).catch((error) => {
          host.log(
            'warning',
            bundle,
            `The notification "${message}" was not shown`,
            isNamed(error, 'NoWindow') ? undefined : error,
          );
        });
      },
      showView: async (id) => void (desktop && (await this.callShell('showView', id))),
      showPerspective: async (id) => void (desktop && (await this.callShell('showPerspective', id))),
      reveal: async (path) => desktop?.reveal(path),
      chooseFile: async (title, extensions) => desktop?.chooseFile(title, extensions),
      saveText: async (suggestedName, text) => desktop?.saveText(suggestedName, text),
    };
  }
}
