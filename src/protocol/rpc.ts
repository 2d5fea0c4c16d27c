import type { Remote } from '../api';
import { type Deferred, deferred } from '../util/async';
import { findHollow, findUncloneable, refuseHollow, replaceIn } from '../util/clone';
import { Emitter } from '../util/emitter';
import { type ErrorData, fromErrorData, messageOf, namedError, toErrorData } from '../util/errors';
import { type Guard, type Guards, isNumber, isRecord, isString, listOf, optional, shaped } from '../util/guards';
import { Signals, type SignalStub } from './signals';

/** Anything that carries structured clones in order. `send` throws for what it cannot clone. */
export interface Transport {
  send(message: unknown): void;
  onMessage(receive: (message: unknown) => void): void;
}

/** The job that waits for a call. Without an id, it may be any job of the window, which cannot tell them apart. */
export interface Caller {
  readonly job?: string;
}

/** Follows a job through all that it awaits. Only a Node process can. */
export interface JobContext {
  readonly caller: Caller | undefined;
  onBehalfOf<Result>(caller: Caller | undefined, work: () => Result): Result;
}

export const WINDOW_JOBS: JobContext = { caller: {}, onBehalfOf: (_caller, work) => work() };

/** What a plug-in's call carries besides its arguments. Each of the `signals` also stands among those. */
interface Extras {
  readonly caller?: Caller;
  readonly signals: readonly SignalStub[];
}

type Call = [kind: 'call', id: number, service: string, method: string, args: unknown[], extras?: Extras];

type Message =
  | Call
  | [kind: 'signal', id: number, reason?: ErrorData]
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

const isExtras: Guard = shaped({
  caller: optional(shaped({ job: optional(isString) })),
  signals: listOf(shaped({ id: isNumber, reason: optional(isErrorData) })),
});

/** One end of a connection. Calls arrive in the order they were made, and errors keep their message and stack. */
export class Peer {
  /** Tells the reason. */
  readonly closed = new Emitter<string>();
  private readonly services = new Map<string, Exposed>();
  private readonly pending = new Map<number, Deferred<unknown> & Pick<Extras, 'caller'>>();
  private readonly signals = new Signals((id, reason) => this.post(['signal', id, reason]));
  private nextId = 1;
  private closeReason?: string;

  constructor(
    private readonly transport: Transport,
    private readonly onMalformed: (description: string) => void,
    private readonly jobs: JobContext = WINDOW_JOBS,
  ) {
    transport.onMessage((message) => this.receive(message));
  }

  get isClosed(): boolean {
    return this.closeReason !== undefined;
  }

  /** The jobs that wait for the calls which have not been answered yet. */
  get callers(): Caller[] {
    return [...this.pending.values()].flatMap(({ caller }) => caller ?? []);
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

  /** A call with a plug-in's values. Signals among them go on working, and whatever would arrive empty is refused. */
  invoke(service: string, method: string, args: unknown[]): Promise<unknown> {
    try {
      const hollow = findHollow(args);
      const signals = hollow.filter((object) => object instanceof AbortSignal);
      const stubs = new Map(signals.map((signal) => [signal, this.signals.send(signal)]));
      if (hollow.length > signals.length) {
        const others = hollow.filter((object) => !(object instanceof AbortSignal));
        const kept = new Map<object, object>([...stubs, ...others.map((object) => [object, object] as const)]);
        refuseHollow(`An argument of ${method}()`, replaceIn(args, kept));
      }
      const sent = stubs.size > 0 ? replaceIn(args, stubs) : args;
      return this.call(service, method, sent, { caller: this.jobs.caller, signals: [...stubs.values()] });
    } catch (error) {
      return Promise.reject(error);
    }
  }

  call(service: string, method: string, args: unknown[], extras?: Extras): Promise<unknown> {
    // `sent: false` tells the action manager that it may repeat the call once the host has been restarted.
    if (this.closeReason)
      return Promise.reject(Object.assign(namedError('Disconnected', this.closeReason), { sent: false }));
    const id = this.nextId++;
    try {
      this.transport.send(['call', id, service, method, args, extras] satisfies Message);
    } catch (error) {
      return Promise.reject(findUncloneable(`An argument of ${method}()`, args) ?? error);
    }
    const answer = deferred<unknown>();
    this.pending.set(id, { ...answer, caller: extras?.caller });
    return answer.promise;
  }

  /** Rejects every call that is under way or made later. */
  close(reason: string): void {
    if (this.closeReason) return;
    this.closeReason = reason;
    this.services.clear();
    for (const { reject } of this.pending.values()) reject(namedError('Disconnected', reason));
    this.pending.clear();
    this.signals.abortAll(reason);
    this.closed.emit(reason);
  }

  private receive(message: unknown): void {
    if (this.closeReason) return;
    if (!isMessage(message)) return this.onMalformed('A malformed message from another process was ignored');
    if (message[0] === 'call') return void this.answer(message);
    if (message[0] === 'signal') return this.signals.end(message[1], message[2]);
    const answer = this.pending.get(message[1]);
    this.pending.delete(message[1]);
    if (message[0] === 'result') answer?.resolve(message[2]);
    else answer?.reject(fromErrorData(message[2]));
  }

  private async answer([, id, service, method, sent, extras]: Call): Promise<void> {
    try {
      const signals = extras?.signals.map((stub) => [stub, this.signals.receive(stub)] as const);
      const args = signals?.length ? replaceIn(sent, new Map(signals)) : sent;
      const exposed = this.services.get(service);
      if (!exposed) throw namedError('Stopped', `${method}() cannot be called: the bundle of ${service} has stopped`);
      if (!exposed.accepts(method, args)) throw new TypeError(`${service}.${method}() does not take these arguments`);
      const work = (): unknown => Reflect.apply(Reflect.get(exposed.target, method), exposed.target, args);
      const result = await (extras ? this.jobs.onBehalfOf(extras.caller, work) : work());
      if (id === UNANSWERED) return;
      if (extras) refuseHollow(`The result of ${method}()`, [result]);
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
  if (value[0] === 'signal') return value[2] === undefined || isErrorData(value[2]);
  if (value[0] === 'call') {
    const hasFitExtras = value[5] === undefined || isExtras(value[5]);
    return isString(value[2]) && isString(value[3]) && Array.isArray(value[4]) && hasFitExtras;
  }
  return value[0] === 'result' || (value[0] === 'error' && isErrorData(value[2]));
}
