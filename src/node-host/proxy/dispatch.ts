/**
 * Redirects the requests of the dispatcher behind Node's `fetch`. Only Node's own classes are used for that, because a
 * dispatcher from the `undici` package does not fit every version of Node.
 */
import { request as requestPlainly } from 'node:http';
import { request as requestSecurely } from 'node:https';
import { isIP, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { bareHost, isLoopback, portOf } from './settings';

/** Gives the address of the proxy for a URL, or nothing for a direct connection. */
export type FindProxy = (url: string) => string | undefined | Promise<string | undefined>;

/** As long as Node waits for a direct connection. */
const CONNECT_LIMIT_MS = 10_000;

interface Request {
  readonly origin: string | URL;
  readonly path: string;
  readonly headers?: object;
}

interface Dispatcher {
  dispatch(request: Request, handler: object): boolean;
}

type Connect = (target: { protocol: string; host: string }, done: (error: unknown, socket?: Socket) => void) => void;
type AgentClass = new (options: { connect: Connect }) => Dispatcher;

export function routeRequests(findProxy: FindProxy): void {
  const agent = globalDispatcher();
  // Any other class means that somebody has chosen a route already, as NODE_USE_ENV_PROXY does.
  if (!agent || !/^_?Agent$/.test(agent.constructor.name)) return;
  const Agent = agent.constructor as AgentClass;
  const direct = agent.dispatch.bind(agent);
  const tunnels = new Map<string, Dispatcher>();

  const send = async (request: Request, handler: object, target: URL): Promise<unknown> => {
    const address = await findProxy(target.origin + request.path);
    if (!address) return direct(request, handler);
    const proxy = new URL(address);
    if (!/^https?:$/.test(proxy.protocol)) {
      throw new Error(`fetch cannot use ${proxy.protocol}//${proxy.host}, which is not an HTTP proxy`);
    }
    // Many proxies allow a tunnel only for HTTPS, so plain requests are handed over as they are.
    if (target.protocol === 'http:') {
      const headers = { ...headersOf(request), host: target.host, ...loginFor(proxy) };
      return direct({ ...request, origin: proxy.origin, path: target.origin + request.path, headers }, handler);
    }
    if (!tunnels.has(address)) tunnels.set(address, new Agent({ connect: tunnelThrough(proxy) }));
    return tunnels.get(address)!.dispatch(request, handler);
  };

  agent.dispatch = (request, handler) => {
    const target = new URL(request.origin);
    if (isLoopback(target)) return direct(request, handler);
    // Versions of Node differ in how a handler is told of a failure. So we let Node tell it, through an agent that
    // fails to connect.
    send(request, handler, target).catch((error) =>
      new Agent({ connect: (_target, done) => queueMicrotask(() => done(error)) }).dispatch(request, handler),
    );
    return true;
  };
}

function globalDispatcher(): Dispatcher | undefined {
  // The dispatcher is made when the first of fetch's classes is used.
  void new Headers();
  const slots = globalThis as unknown as Record<symbol, Dispatcher | undefined>;
  return slots[Symbol.for('undici.globalDispatcher.2')] ?? slots[Symbol.for('undici.globalDispatcher.1')];
}

/** `fetch` gives an object. Other users of the dispatcher may give names and values in one list. */
function headersOf({ headers = {} }: Request): object {
  if (!Array.isArray(headers)) return headers;
  return Object.fromEntries(headers.flatMap((name, index) => (index % 2 ? [] : [[name, headers[index + 1]]])));
}

function loginFor({ username, password }: URL): Record<string, string> {
  if (!username) return {};
  const login = Buffer.from(`${decodeURIComponent(username)}:${decodeURIComponent(password)}`);
  return { 'proxy-authorization': `Basic ${login.toString('base64')}` };
}

function tunnelThrough(proxy: URL): Connect {
  return ({ protocol, host }, done) => {
    const target = new URL(`${protocol}//${host}`);
    openTunnel(proxy, `${target.hostname}:${portOf(target)}`)
      .then((socket) => secure(socket, bareHost(target)))
      .then((socket) => done(null, socket), done);
  };
}

function openTunnel(proxy: URL, destination: string): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const fail = (why: string, cause?: Error): void => reject(new Error(`The proxy ${proxy.host} ${why}`, { cause }));
    const request = (proxy.protocol === 'https:' ? requestSecurely : requestPlainly)({
      method: 'CONNECT',
      host: bareHost(proxy),
      port: portOf(proxy),
      servername: serverName(bareHost(proxy)),
      path: destination,
      headers: { host: destination, ...loginFor(proxy) },
      agent: false,
      timeout: CONNECT_LIMIT_MS,
    });
    request.on('timeout', () => request.destroy(new Error(`no answer within ${CONNECT_LIMIT_MS / 1000} s`)));
    request.on('error', (error) => fail(`could not be reached: ${error.message}`, error));
    request.on('connect', ({ statusCode }, socket) => {
      if (statusCode === 200) return resolve(socket.setTimeout(0));
      socket.destroy();
      const advice = statusCode === 407 ? '. It wants a login: set HTTPS_PROXY to http://user:password@host:port' : '';
      fail(`refused a connection to ${destination} with status ${statusCode}${advice}`);
    });
    request.end();
  });
}

function secure(socket: Socket, host: string): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const secured = connectSecurely({ socket, host, servername: serverName(host), ALPNProtocols: ['http/1.1'] });
    secured.setTimeout(CONNECT_LIMIT_MS, () => secured.destroy(new Error(`${host} did not answer through the proxy`)));
    secured.on('error', reject).once('secureConnect', () => resolve(secured.setTimeout(0)));
  });
}

/** TLS forbids an IP address as the name of a server. */
function serverName(host: string): string {
  return isIP(host) ? '' : host;
}
