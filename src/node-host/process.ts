/** The entry of a bundle's own process. Its arguments are its id as a host, and the bundle's id. */
import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { createHost, type Host } from '../host/host';
import { batchLines, kernelBehind, obeyKernel } from '../host/kernel-link';
import type { HostId } from '../protocol';
import type { WorkbenchLink } from '../protocol/interaction';
import { processGuards, type ProcessServices } from '../protocol/process';
import { forward, Peer, type Transport } from '../protocol/rpc';
import { ignore } from '../util/async';
import { namedError } from '../util/errors';
import { createEngine } from './engine';
import { Owners } from './owners';
import { routeFetch } from './proxy';
import { catchStrayErrors, refuseExit } from './strays';

/** What Electron gives a utility process in place of `process.send`. */
interface ParentPort {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (event: { data: unknown }) => void): void;
}

/**
 * This many lines are sent at once, without batching, since the next statement may be the one that loops or crashes.
 */
const UNBATCHED_LINES = 20;

const [id, bundle] = process.argv.slice(-2) as [HostId, string];
const { parentPort } = process as { parentPort?: ParentPort };
let isWatched = false;
const owners: Owners = new Owners((running) => {
  if (running === undefined || isWatched) return;
  isWatched = true;
  peer.tell('process', 'stir', []);
});
const peer: Peer = new Peer(transportToKernel(), (message) => host.log('warning', bundle, message), owners);
const kernel = kernelBehind(peer);
const services = peer.proxy<ProcessServices>('process', Object.keys(processGuards));
const print = batchLines(kernel, UNBATCHED_LINES);

const host: Host = createHost({
  id,
  side: 'main',
  kernel,
  engine: createEngine({ print, electron, readScript: services.readScript }),
  jobs: owners,
  runAs: (owner, work) => owners.runAs(owner, work),
  print,
  workbenchFor,
});

function transportToKernel(): Transport {
  if (parentPort) {
    return {
      send: (message) => parentPort.postMessage(message),
      onMessage: (receive) => parentPort.on('message', ({ data }) => receive(data)),
    };
  }
  // The channel is hidden, or a library would take it for a cluster's or a process manager's.
  const send = process.send!.bind(process);
  const { exit } = process;
  process.send = undefined;
  process.on('disconnect', () => exit(0));
  return { send: (message) => send(message, ignore), onMessage: (receive) => process.on('message', receive) };
}

function workbenchFor(caller: string): WorkbenchLink {
  return forward<WorkbenchLink>((method, args) => {
    const answer = peer.invoke('process', 'callWorkbench', [caller, method, args]);
    if (method !== 'notify') return answer;
    return void answer.catch((error) =>
      host.log('error', caller, `The notification "${args[0]}" was not shown`, error),
    );
  });
}

/**
 * The `electron` module of a utility process. Using a member that it lacks throws an error that says why. The prototype
 * does that, since an import copies the module's own members.
 */
function electron(): unknown {
  if (!parentPort) throw namedError('NoWindow', 'A headless run has no electron module');
  const available = require('electron') as object;
  const explain = (_target: object, name: string | symbol): undefined => {
    if (typeof name === 'symbol' || ['then', 'default', '__esModule'].includes(name)) return undefined;
    throw new Error(
      `Electron has no ${name} in a bundle's own process, only ${Object.keys(available).join(' and ')}. ` +
        `Use the workbench API, or move this code from ${bundle} to a bundle that shares the main process.`,
    );
  };
  return Object.create(new Proxy({}, { get: explain }), Object.getOwnPropertyDescriptors(available));
}

/**
 * Tells the kernel of this process's children. The kernel ends them, which this process could not do once it has
 * crashed.
 */
function reportChildren(): void {
  const children = new Set<ChildProcess>();
  const report = (): void => peer.tell('process', 'setChildren', [[...children].flatMap(({ pid }) => pid ?? [])]);
  subscribe('child_process', (message) => {
    const { process: child } = message as { process: ChildProcess };
    child.once('spawn', () => (children.add(child), report()));
    child.once('exit', () => (children.delete(child), report()));
  });
}

// Ctrl+C reaches every process of the terminal, and the kernel then stops the bundle in good order.
for (const signal of ['SIGINT', 'SIGHUP']) process.on(signal, ignore);
catchStrayErrors(
  owners,
  () => undefined,
  (owner, message, error) => host.log('error', owner ?? bundle, message, error),
);
refuseExit(owners, () => bundle);
reportChildren();
routeFetch(services.findProxy);
peer.exposeObject('pulse', { ping: () => void (isWatched = false) }, ['ping']);
obeyKernel(peer, host.news, host.control);
