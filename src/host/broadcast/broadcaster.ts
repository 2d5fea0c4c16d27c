import type { Answer, BroadcasterOptions } from '../../api';
import { type Snapshot, snapshot } from '../../util/clone';
import { isNamed } from '../../util/errors';
import type { Logger } from '../log';
import type { Scope } from '../scope';
import type { ListenRequest } from '../../protocol';
import { Element } from '../registry/element';
import type { Registry } from '../registry/registry';
import type { Audience } from './audience';
import { type Connection, Mailbox } from './mailbox';

const DEFAULT_TIMEOUT_MS = 5000;

/** How a broadcaster finds its listeners, and reaches them. */
export interface Airwaves {
  readonly registry: Pick<Registry, 'changed' | 'getElements' | 'warnIfAbsent'>;
  readonly audience: Audience;
  readonly log: Logger;
  /** Creates a listener in the host that it belongs to. */
  listen(request: ListenRequest): Promise<Connection>;
}

interface Recipient {
  readonly run: number;
  readonly bundle: string;
  readonly target: ListenRequest['target'];
}

interface Session {
  readonly source: unknown;
  /** By the place of the element in its bundle's run, or by the subscription's id. */
  listeners: Map<string, Recipient & { readonly mailbox: Mailbox }>;
  latest?: { readonly name: string; readonly event: Snapshot };
  end(): void;
}

/** Keeps a mailbox for each listener of a point while it is open. See `BroadcasterInstance` for the contract. */
export class Broadcaster {
  readonly #airwaves: Airwaves;
  readonly #scope: Scope;
  readonly #point: string;
  readonly #options: Required<BroadcasterOptions>;
  #session?: Session;
  #terminated: Promise<unknown> = Promise.resolve();
  #dropped = 0;

  constructor(airwaves: Airwaves, scope: Scope, point: string, options: BroadcasterOptions = {}) {
    const { attribute = 'class', timeoutMs = DEFAULT_TIMEOUT_MS } = options;
    if (!(timeoutMs > 0 && timeoutMs < 2 ** 30)) throw new RangeError(`timeoutMs cannot be ${timeoutMs}`);
    this.#airwaves = airwaves;
    this.#scope = scope;
    this.#point = String(point);
    this.#options = { attribute, timeoutMs };
  }

  get dropped(): number {
    return this.#dropped;
  }

  open(source?: unknown): void {
    if (this.#session) throw new Error(`The broadcaster for ${this.#point} is open already`);
    const { registry, audience } = this.#airwaves;
    registry.warnIfAbsent(this.#point, this.#scope, 'broadcasts to');
    const follow = (): void => this.#follow(session);
    const endings = [
      registry.changed.on(follow),
      audience.changed.on(follow),
      this.#scope.own({ kind: 'broadcaster', name: this.#point, finish: () => Promise.resolve().then(terminate) }),
    ];
    const terminate = (): Promise<void> => this.terminate();
    const session: Session = { source, listeners: new Map(), end: () => endings.forEach((end) => end()) };
    this.#session = session;
    follow();
  }

  send(name: string, ...args: unknown[]): void {
    const { session, event } = this.#prepare(name, args);
    for (const { mailbox } of session.listeners.values()) mailbox.post(name, event);
  }

  async collect(name: string, ...args: unknown[]): Promise<Answer<unknown>[]> {
    const { session, event } = this.#prepare(name, args);
    const answers: Promise<Answer<unknown>>[] = [];
    for (const { bundle, target, mailbox } of session.listeners.values()) {
      if ('element' in target) {
        answers.push(
          mailbox.ask(name, event).then(
            (value) => ({ bundle, status: 'ok', value }),
            (error: unknown) => ({ bundle, status: 'error', error }),
          ),
        );
      } else mailbox.post(name, event);
    }
    return (await Promise.all(answers)).filter((one) => one.status === 'ok' || !isNamed(one.error, 'NoWindow'));
  }

  async flush(): Promise<void> {
    await Promise.all(Array.from(this.#session?.listeners.values() ?? [], ({ mailbox }) => mailbox.flush()));
  }

  async terminate(): Promise<void> {
    const session = this.#session;
    this.#session = undefined;
    if (session) {
      session.end();
      this.#terminated = Promise.all(Array.from(session.listeners.values(), (one) => this.#dismiss(one)));
    }
    await this.#terminated;
  }

  #prepare(name: string, args: unknown[]): { session: Session; event: Snapshot } {
    const session = this.#session;
    if (!session) throw new Error(`Call open() on the broadcaster for ${this.#point} before sending ${name}`);
    const event = snapshot(args);
    session.latest = { name, event };
    return { session, event };
  }

  #follow(session: Session): void {
    const before = session.listeners;
    session.listeners = new Map();
    for (const [key, recipient] of this.#recipients()) {
      const known = before.get(key);
      // A listener that could not be created gets another chance when its bundle has been read again.
      const isRenewed = known?.mailbox.failure && identityOf(known) !== identityOf(recipient);
      if (known && !isRenewed) {
        before.delete(key);
        session.listeners.set(key, known);
      } else session.listeners.set(key, { ...recipient, mailbox: this.#admit(session, recipient) });
    }
    for (const listener of before.values()) void this.#dismiss(listener);
  }

  #recipients(): [string, Recipient][] {
    const { registry, audience } = this.#airwaves;
    const { attribute } = this.#options;
    const contributed = registry
      .getElements(this.#point)
      .filter((element) => element.getAttribute(attribute) !== undefined || element.getChildren(attribute).length > 0)
      .map(Element.refOf)
      .map((element): [string, Recipient] => [
        `${element.run} ${element.file}:${element.data.line}:${element.data.column}`,
        { run: element.run, bundle: element.contributor, target: { element, attribute } },
      ]);
    const subscribed = audience
      .subscribersTo(this.#point)
      .map((target): [string, Recipient] => [target.id, { run: target.run, bundle: target.bundle, target }]);
    return [...contributed, ...subscribed].filter(([, { run }]) => !audience.isRetired(run));
  }

  #admit({ source, latest }: Session, { bundle, target }: Recipient): Mailbox {
    const { timeoutMs } = this.#options;
    const isView = !('element' in target);
    const mailbox = new Mailbox({
      timeoutMs,
      outlivesHost: !isView,
      connect: () => this.#airwaves.listen({ target, source, point: this.#point, timeoutMs }),
      report: (message, error) => this.#airwaves.log('error', bundle, `A listener to ${this.#point} ${message}`, error),
      refuse: (error) => this.#scope.blame(`An event was not sent to ${bundle}`, error),
      countDropped: (count) => (this.#dropped += count),
    });
    if (latest && isView && target.latest) mailbox.post(latest.name, latest.event);
    return mailbox;
  }

  #dismiss({ run, mailbox }: Recipient & { mailbox: Mailbox }): Promise<void> {
    const farewell = mailbox.close();
    this.#airwaves.audience.awaitFarewell(run, farewell);
    return farewell;
  }
}

function identityOf({ target }: Recipient): object {
  return 'element' in target ? target.element : target;
}
