import type { Remote } from '../api';
import { type Deferred, deferred } from '../util/async';
import { findUncloneable } from '../util/clone';
import { Emitter } from '../util/emitter';
import { type ErrorData, fromErrorData, messageOf, namedError, toErrorData } from '../util/errors';
import { type Guard, type Guards, isString, optional, shaped, isRecord } from '../util/guards';

/** Anything that carries structured clones in order. `send` throws for what it cannot clone. */
export interface Transport {
  send(message: unknown): void;
  onMessage(receive: (message: unknown) => void): void;
}

type Message =
  | [kind: 'call', id: number, service: string, method: string, args: unknown[]]
  | [kind: 'result', id: number, value: unknown]
  | [kind: 'error', id: number, error: ErrorData];

/** In place of a call's id, when nobody waits for the answer. */
const UNANSWERED = 0;

interface Exposed {
  readonly target: object;
  readonly accepts: (method: string, args: unknown[]) => boolean;
}

export const isErrorData: Guard = shaped({
  name: isString,
  message: isString,
  stack: optional(isString),
  fields: optional(isRecord),
  cause: optional((cause) => isErrorData(cause)),
});

/** One end of a connection. Calls arrive in the order they were made, and errors keep their message and stack. */
export class Peer {
  /** Tells the reason. */
  readonly closed = new Emitter<string>();
  private readonly services = new Map<string, Exposed>();
  private readonly pending = new Map<number, Deferred<unknown>>();
  private nextId = 1;
  private closeReason?: string;

  constructor(
    private readonly transport: Transport,
    private readonly onMalformed: (description: string) => void,
  ) {
    transport.onMessage((message) => this.receive(message));
  }

  /** Only the methods in `guards` can be called, and only with arguments that pass them. */
  expose<Service extends object>(name: string, target: Service, guards: Guards<Service>): void {
    const table = new Map<string, readonly Guard[]>(Object.entries(guards));
    const accepts = (method: string, args: unknown[]): boolean => {
      const checks = table.get(method);
      return checks !== undefined && args.length <= checks.length && checks.every((check, i) => check(args[i]));
    };
    this.services.set(name, { target, accepts });
  }

  /** Offers the named methods of a plug-in's object, with any arguments. Returns the function that withdraws it. */
  exposeObject(name: string, target: object, methods: readonly string[]): () => void {
    this.services.set(name, { target, accepts: (method) => methods.includes(method) });
    return () => void this.services.delete(name);
  }

  proxy<Service>(name: string, methods: readonly string[]): Remote<Service> {
    const entries = methods.map((method) => [method, (...args: unknown[]) => this.call(name, method, args)]);
    return Object.fromEntries(entries) as Remote<Service>;
  }

  /** Makes a call that is not answered. Throws for what cannot be cloned. */
  tell(service: string, method: string, args: unknown[]): void {
    this.post(['call', UNANSWERED, service, method, args]);
  }

  call(service: string, method: string, args: unknown[]): Promise<unknown> {
    // `sent` tells the action manager that it may make the call again, to the host's successor.
    if (this.closeReason)
      return Promise.reject(Object.assign(namedError('Disconnected', this.closeReason), { sent: false }));
    const id = this.nextId++;
    try {
      this.transport.send(['call', id, service, method, args] satisfies Message);
    } catch (error) {
      return Promise.reject(findUncloneable(`An argument of ${method}()`, args) ?? error);
    }
    const answer = deferred<unknown>();
    this.pending.set(id, answer);
    return answer.promise;
  }

  /** Rejects every call that is under way or made later. */
  close(reason: string): void {
    if (this.closeReason) return;
    this.closeReason = reason;
    this.services.clear();
    for (const { reject } of this.pending.values()) reject(namedError('Disconnected', reason));
    this.pending.clear();
    this.closed.emit(reason);
  }

  private receive(message: unknown): void {
    if (this.closeReason) return;
    if (!isMessage(message)) return this.onMalformed('A malformed message from another process was ignored');
    if (message[0] === 'call') return void this.answer(message[1], message[2], message[3], message[4]);
    const answer = this.pending.get(message[1]);
    this.pending.delete(message[1]);
    if (message[0] === 'result') answer?.resolve(message[2]);
    else answer?.reject(fromErrorData(message[2]));
  }

  private async answer(id: number, service: string, method: string, args: unknown[]): Promise<void> {
    try {
      const exposed = this.services.get(service);
      if (!exposed) throw namedError('Stopped', `${method}() cannot be called: the bundle of ${service} has stopped`);
      if (!exposed.accepts(method, args)) throw new TypeError(`${service}.${method}() does not take these arguments`);
      const result: unknown = await Reflect.apply(Reflect.get(exposed.target, method), exposed.target, args);
      if (id === UNANSWERED) return;
      try {
        this.post(['result', id, result]);
      } catch (error) {
        throw findUncloneable(`The result of ${method}()`, [result]) ?? error;
      }
    } catch (error) {
      if (id === UNANSWERED) this.onMalformed(`${service}.${method}() failed: ${messageOf(error)}`);
      else this.post(['error', id, toErrorData(error)]);
    }
  }

  private post(message: Message): void {
    if (!this.closeReason) this.transport.send(message);
  }
}

/** An object whose every method is `call`, for a service that is not there yet or is somewhere else. */
export function forward<Service>(call: (method: string, args: unknown[]) => unknown): Remote<Service> {
  const methodFor = (_target: object, name: string | symbol): unknown =>
    typeof name === 'string' && name !== 'then' ? (...args: unknown[]) => call(name, args) : undefined;
  return new Proxy({}, { get: methodFor }) as Remote<Service>;
}

function isMessage(value: unknown): value is Message {
  if (!Array.isArray(value) || typeof value[1] !== 'number') return false;
  if (value[0] === 'call') return isString(value[2]) && isString(value[3]) && Array.isArray(value[4]);
  return value[0] === 'result' || (value[0] === 'error' && isErrorData(value[2]));
}
