/** A bundle's own view of Node's modules, through which the servers and watchers that it makes end with it. */
import type { Socket as Datagrams } from 'node:dgram';
import type { EventEmitter } from 'node:events';
import { type FSWatcher, type promises, type StatWatcher, unwatchFile } from 'node:fs';
import type { Server, Socket } from 'node:net';
import type { Resource, Scope } from '../host/scope';
import { ignore } from '../util/async';
import { type Replacer, standIn } from './stand-in';

type Callable = (...args: unknown[]) => unknown;

const server = adopting(ownServer);
const datagrams = adopting(ownDatagrams);
const SERVERS = { createServer: server, createSecureServer: server, Server: server };
const PROMISES = { watch: ownIteratedWatch };

const REPLACERS: Readonly<Record<string, Readonly<Record<string, Replacer>>>> = {
  net: SERVERS,
  tls: SERVERS,
  http: SERVERS,
  https: SERVERS,
  http2: SERVERS,
  dgram: { createSocket: datagrams, Socket: datagrams },
  'fs/promises': PROMISES,
  fs: {
    watch: adopting(ownWatcher),
    watchFile: adopting(ownPoller),
    promises: (original: object, scope) => standIn(original, scope, PROMISES),
  },
};

/** `name` has no `node:` in front. */
export function withOwnedHandles(scope: Scope, name: string, module: object): object {
  const replacers = Object.hasOwn(REPLACERS, name) && REPLACERS[name];
  return replacers ? standIn(module, scope, replacers) : module;
}

/** Replaces a function or class with one that passes whatever it makes to `adopt`. */
function adopting<Made>(adopt: (scope: Scope, made: Made, args: unknown[]) => void): Replacer {
  return (original: Callable, scope) => {
    const shown = (made: unknown, args: unknown[]): object => (adopt(scope, made as Made, args), made as object);
    return new Proxy(original, {
      // Node's old-style classes can also be called as functions on an object, and then initialise that object.
      apply: (target, self, args) => shown(Reflect.apply(target, self, args) ?? self, args),
      construct: (target, args, subclass) => shown(Reflect.construct(target, args, subclass), args),
    });
  };
}

function ownServer(scope: Scope, made: Server): void {
  const connections = new Set<Socket>();
  made.on('connection', (socket: Socket) => {
    connections.add(socket);
    socket.once('close', () => connections.delete(socket));
  });
  ownWhileListening(scope, made, () => {
    made.close(ignore);
    // A connection that is kept alive would go on talking to the old code.
    for (const socket of connections) socket.destroy();
  });
}

function ownDatagrams(scope: Scope, made: Datagrams): void {
  ownWhileListening(scope, made, () => {
    try {
      made.close();
    } catch {
      // It was closed a moment ago, and has not said so yet.
    }
  });
}

function ownWhileListening(scope: Scope, made: Server | Datagrams, close: () => void): void {
  made.prependListener('listening', () => {
    const address = made.address();
    const name = typeof address === 'string' || !address ? String(address) : `port ${address.port}`;
    ownUntilClosed(scope, made, { kind: 'server', name }, close);
  });
}

function ownWatcher(scope: Scope, made: FSWatcher, [path]: unknown[]): void {
  ownUntilClosed(scope, made, { kind: 'watcher', name: String(path) }, () => made.close());
}

/** Node has one poller for each file, which other bundles may share. */
function ownPoller(scope: Scope, made: StatWatcher, args: unknown[]): void {
  const [path, listener] = [args[0] as string, args.at(-1) as () => void];
  const disown = scope.own({ kind: 'watcher', name: String(path), release: () => unwatchFile(path, listener) });
  made.on('removeListener', function forget(_event: string, removed: unknown) {
    if (removed !== listener) return;
    made.off('removeListener', forget);
    disown();
  });
}

function ownUntilClosed(scope: Scope, made: EventEmitter, resource: Resource, close: () => void): void {
  const release = (): void => {
    // The `close` listeners belong to the stopped bundle, and might open the handle again.
    made.removeAllListeners('close');
    close();
  };
  made.once('close', scope.own({ ...resource, release }));
}

/**
 * Once the bundle has stopped, the iterator never yields again, so a loop over it ends there and is garbage-collected.
 */
function ownIteratedWatch(watch: typeof promises.watch, scope: Scope): unknown {
  return async function* (path: string, given?: BufferEncoding | { signal?: AbortSignal }) {
    const options = typeof given === 'string' ? { encoding: given } : { ...given };
    const stop = new AbortController();
    const signal = 'signal' in options && options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
    const disown = scope.own({ kind: 'watcher', name: String(path), release: () => stop.abort() });
    try {
      yield* watch(path, { ...options, signal });
    } catch (error) {
      if (!stop.signal.aborted) throw error;
    } finally {
      disown();
    }
    if (stop.signal.aborted) await new Promise(ignore);
  };
}
