/** The page's entry: it connects to the kernel, hosts the bundles' window side, and shows the workbench. */
import type { Hooks } from '../host/api-types';
import { createHost, type Host } from '../host/host';
import { batchLines, kernelBehind, obeyKernel } from '../host/kernel-link';
import type { Scope } from '../host/scope';
import { CONNECT, type Greeting, WORKBENCH } from '../protocol';
import { messages } from '../protocol/messages';
import { DEVELOPER_TOOLS_PREFERENCE } from '../protocol/product';
import type { PagePolicy } from '../protocol/policy';
import { Peer } from '../protocol/rpc';
import { type Desktop, desktopGuards, type Shell } from '../protocol/shell';
import { deferred } from '../util/async';
import { followBranding } from './branding';
import { watchConnections } from './host/connections';
import { setDefaultLocale } from './host/default-locale';
import { createEngine } from './host/engine';
import { createHooks } from './host/hooks';
import { watchListeners } from './host/listeners';
import { createPagePolicy } from './host/policy';
import { followProductStyles } from './host/product-styles';
import { watchResizes } from './host/resizes';
import { watchAdditions } from './host/styles';
import { stylesFor } from './host/styles/reach';
import { inEachWindow } from './host/windows';
import { createWorkbenchApi } from './host/workbench-api';
import { Selections } from './model/commands/selections';
import { mountWorkbench } from './window';

declare const pathOfDropped: (file: File) => string;

const { port1: port, port2 } = new MessageChannel();
const peer = new Peer(
  {
    send: (message) => port.postMessage(message),
    onMessage: (receive) => (port.onmessage = ({ data }) => receive(data)),
  },
  (message) => host.log('warning', undefined, message),
);
const kernel = kernelBehind(peer);
const print = batchLines(kernel);
const desktop = peer.proxy<Desktop>('desktop', Object.keys(desktopGuards));
const shell = deferred<Shell & PagePolicy>();
const selections = new Selections();
const host: Host = createHost({
  id: 'window',
  side: 'renderer',
  kernel,
  engine: createEngine(print, hooksFor, (run) => host.loader.get(run).scope),
  runAs: (_owner, work) => work(),
  print,
  workbenchFor: (bundle) => createWorkbenchApi(bundle, shell.promise, desktop, host.log),
});

function hooksFor(scope: Scope): Hooks {
  const { audience, registry, loader } = host;
  return createHooks({ kernel, audience, registry }, scope, loader.get(scope.owner.run).api, selections);
}

function greet(greeting: Greeting): void {
  host.news.greet(greeting);
  show(greeting).catch((error) => host.log('error', WORKBENCH, 'The workbench failed', error));
}

/** Calls a method of the workbench, once that is there. */
async function callShell(method: string, args: unknown[]): Promise<unknown> {
  const ready = await shell.promise;
  return Reflect.apply(Reflect.get(ready, method), ready, args);
}

async function show({ bundles, locale }: Greeting): Promise<void> {
  document.documentElement.lang = locale;
  setDefaultLocale(locale);
  const run = bundles.find(({ id }) => id === WORKBENCH)?.run;
  if (run === undefined) throw new Error(`The installation is damaged: the bundle ${WORKBENCH} is missing`);
  const { api, scope } = host.loader.get(run);
  watchAdditions();
  inEachWindow(watchListeners);
  watchResizes();
  watchConnections();
  const pagePolicy = createPagePolicy({
    registry: api.registry,
    isPlatform: (bundle) => host.registry.isPlatform(bundle),
    warn: (bundle, message) => host.log('warning', bundle, message),
    notify: (forAuthors) => {
      const message = api.preferences.get(DEVELOPER_TOOLS_PREFERENCE)
        ? forAuthors
        : messages.get('notifications.reload');
      api.workbench.notify(message, { severity: 'warning' });
    },
  });
  await followProductStyles(api.registry);
  const mounted = await mountWorkbench(document.getElementById('root') as HTMLElement, {
    api,
    hooks: hooksFor(scope),
    desktop,
    selections,
    branding: followBranding(host),
    blame: (bundle, message, error) => host.log('error', bundle, message, error),
    stylesFor: (bundle) => stylesFor(bundle, host.registry.bundles.values()),
    loadedBundle: (each) => (host.registry.bundles.has(each) ? host.loader.get(each) : undefined),
    pathOf: pathOfDropped,
  });
  shell.resolve({ ...mounted, ...pagePolicy });
}

// The kernel finds the culprit in the stack. An event without an error is a notice, such as a ResizeObserver's.
addEventListener('error', ({ error }) => error !== null && host.log('error', undefined, 'Uncaught error', error));
addEventListener('unhandledrejection', ({ reason }) => host.log('error', undefined, 'Unhandled rejection', reason));

obeyKernel(peer, { ...host.news, greet }, host.control);
peer.exposeObject('shell', { callShell }, ['callShell']);
postMessage(CONNECT, location.origin, [port2]);
