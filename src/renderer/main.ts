/** The page's entry: it connects to the kernel, hosts the bundles' window side, and shows the workbench. */
import { deferred } from '../util/async';
import { Host } from '../host/host';
import { CONNECT, type Greeting, type WindowServices, WORKBENCH } from '../protocol';
import { windowGuards } from '../protocol/guards';
import { Peer } from '../protocol/rpc';
import { type Desktop, desktopGuards, type Shell } from '../protocol/shell';
import { createEnvironment } from './host/environment';
import { createHooks } from './host/hooks';
import { mountWorkbench } from './workbench';

declare const pathOfDropped: (file: File) => string;

const { port1: port, port2 } = new MessageChannel();
const peer = new Peer(
  {
    send: (message) => port.postMessage(message),
    onMessage: (receive) => (port.onmessage = ({ data }) => receive(data)),
  },
  (message) => host.log('warning', undefined, message),
);
const folders: string[] = [];
const desktop = peer.proxy<Desktop>('desktop', Object.keys(desktopGuards));
const shell = deferred<Shell>();
const host: Host = new Host(createEnvironment({ peer, folders, desktop, shell: shell.promise, host: () => host }));

const services: WindowServices = {
  greet: (greeting) => void show(greeting).catch((error) => host.blame(WORKBENCH, 'The workbench failed', error)),
  updateRegistry: (update) => host.registry.update(update),
  updatePreferences: (stored) => host.preferences.update(stored),
  announce: (topic) => host.topics[topic].emit(),
  cancelJob: (id) => host.jobs.get(id)?.(),
  retire: (run) => host.audience.retire(run),
  release: (run) => host.release(run),
  getOwned: (run) => host.getOwned(run),
  callShell: async (method, args) => Reflect.apply(Reflect.get(await shell.promise, method), await shell.promise, args),
};

async function show({ bundles, preferences, folders: given }: Greeting): Promise<void> {
  folders.push(...given);
  host.preferences.update(preferences);
  host.registry.update({ changed: bundles, removed: [] });
  const run = bundles.find(({ id }) => id === WORKBENCH)?.run;
  if (run === undefined) throw new Error(`The installation is damaged: the bundle ${WORKBENCH} is missing`);
  const { api, scope } = host.guest(run);
  const mounted = await mountWorkbench(document.getElementById('root') as HTMLElement, {
    api,
    hooks: createHooks(host, scope, api),
    desktop,
    blame: (bundle, message, error) => host.blame(bundle, message, error),
    pathOf: pathOfDropped,
  });
  shell.resolve(mounted);
}

// The kernel finds the culprit in the stack. An event without an error is a notice, such as a ResizeObserver's.
addEventListener('error', ({ error }) => error !== null && host.blame(undefined, 'Uncaught error', error));
addEventListener('unhandledrejection', ({ reason }) => host.blame(undefined, 'Unhandled rejection', reason));

peer.expose('window', services, windowGuards);
host.connect(peer);
postMessage(CONNECT, location.origin, [port2]);
