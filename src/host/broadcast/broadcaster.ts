import type { Answer, BroadcasterOptions, Extension } from '../../api';
import { type Snapshot, snapshot } from '../../util/clone';
import { isNamed } from '../../util/errors';
import { compareText } from '../../util/text';
import type { Logger } from '../log';
import type { Scope } from '../scope';
import type { ListenRequest, Subscription } from '../../protocol';
import { Element } from '../registry/element';
import type { Registry } from '../registry/registry';
import type { Audience } from './audience';
import { type Connection, Mailbox } from './mailbox';

const DEFAULT_TIMEOUT_MS = 5000;

/** How a broadcaster finds its listeners, and reaches them. */
export interface BroadcastServices {
  readonly registry: Pick<Registry, 'changedAt' | 'getElements' | 'warnIfAbsent'>;
  readonly audience: Audience;
  readonly log: Logger;
  /** Creates a listener in the host that it belongs to. */
  listen(request: ListenRequest): Promise<Connection>;
}

interface Recipient {
  /** The place of the element in its bundle's run, or the subscription's id. */
  readonly key: string;
  readonly run: number;
  readonly bundle: string;
  readonly target: ListenRequest['target'];
}

interface Listener extends Recipient {
  readonly mailbox: Mailbox;
  dismiss(): Promise<void>;
}

interface Session {
  readonly source: unknown;
  readonly listeners: Map<string, Listener>;
  /** The same listeners as a list: first in the registry's order, then the views. It is made when it is needed. */
  ordered?: Listener[];
  latest?: { readonly name: string; readonly event: Snapshot };
  end(): void;
}

/** Keeps a mailbox for each listener of a point while it is open. See `BroadcasterInstance` for the contract. */
export class Broadcaster {
  readonly #services: BroadcastServices;
  readonly #scope: Scope;
  readonly #point: string;
  readonly #options: Required<BroadcasterOptions>;
  #session?: Session;
  #terminated: Promise<unknown> = Promise.resolve();
  #dropped = 0;

  constructor(services: BroadcastServices, scope: Scope, point: string, options: BroadcasterOptions = {}) {
    const { attribute = 'class', timeoutMs = DEFAULT_TIMEOUT_MS } = options;
    if (!(timeoutMs > 0 && timeoutMs < 2 ** 30)) throw new RangeError(`timeoutMs cannot be ${timeoutMs}`);
    this.#services = services;
    this.#scope = scope;
    this.#point = String(point);
    this.#options = { attribute, timeoutMs };
  }

  get dropped(): number {
    return this.#dropped;
  }

  open(source?: unknown): void {
    if (this.#session) throw new Error(`The broadcaster for ${this.#point} is open already`);
    const { registry, audience } = this.#services;
    registry.warnIfAbsent(this.#point, this.#scope, 'broadcasts to');
    const contributedBy = (extensions: readonly Extension[]): Recipient[] =>
      this.#recipientsAmong(extensions.flatMap(({ elements }) => elements as Element[]));
    const endings = [
      registry.changedAt.on(this.#point, ({ added, removed }) =>
        this.#follow(session, contributedBy(added), contributedBy(removed)),
      ),
      audience.joined.on(this.#point, (view) => this.#follow(session, [recipientFor(view)], [])),
      audience.left.on(this.#point, (view) => this.#follow(session, [], [recipientFor(view)])),
      this.#scope.own({ kind: 'broadcaster', name: this.#point, finish: () => Promise.resolve().then(terminate) }),
    ];
    const terminate = (): Promise<void> => this.terminate();
    const session: Session = { source, listeners: new Map(), end: () => endings.forEach((end) => end()) };
    this.#session = session;
    const views = audience.subscribersTo(this.#point).map(recipientFor);
    this.#follow(session, [...this.#recipientsAmong(registry.getElements(this.#point)), ...views], []);
  }

  send(name: string, ...args: unknown[]): void {
    const { session, event } = this.#prepare(name, args);
    for (const { mailbox } of listenersOf(session)) mailbox.post(name, event);
  }

  async collect(name: string, ...args: unknown[]): Promise<Answer<unknown>[]> {
    const { session, event } = this.#prepare(name, args);
    const answers: Promise<Answer<unknown>>[] = [];
    for (const { bundle, target, mailbox } of listenersOf(session)) {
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
      this.#terminated = Promise.all(listenersOf(session).map(({ dismiss }) => dismiss()));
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

  #follow(session: Session, coming: readonly Recipient[], leaving: readonly Recipient[]): void {
    const { listeners } = session;
    const staying = new Set(coming.map(({ key }) => key));
    for (const { key } of leaving) if (!staying.has(key)) void listeners.get(key)?.dismiss();
    for (const recipient of coming.filter(({ run }) => !this.#services.audience.isRetired(run))) {
      const { key } = recipient;
      // A listener that could not be created gets another chance when its bundle has been read again.
      if (listeners.get(key)?.mailbox.failure) void listeners.get(key)?.dismiss();
      const listener = listeners.get(key) ?? this.#admit(session, recipient);
      listeners.delete(key);
      listeners.set(key, listener);
    }
    session.ordered = undefined;
  }

  #recipientsAmong(elements: readonly Element[]): Recipient[] {
    const { attribute } = this.#options;
    return elements
      .filter((element) => element.getAttribute(attribute) !== undefined || element.getChildren(attribute).length > 0)
      .map(Element.refOf)
      .map((element) => ({
        key: `${element.run} ${element.file}:${element.data.line}:${element.data.column}`,
        run: element.run,
        bundle: element.contributor,
        target: { element, attribute },
      }));
  }

  #admit(session: Session, recipient: Recipient): Listener {
    const { source, latest } = session;
    const { key, run, bundle, target } = recipient;
    const { timeoutMs } = this.#options;
    const isView = !('element' in target);
    const mailbox = new Mailbox({
      timeoutMs,
      outlivesHost: !isView,
      connect: () => this.#services.listen({ target, source, point: this.#point, timeoutMs }),
      report: (message, error) => this.#services.log('error', bundle, `A listener to ${this.#point} ${message}`, error),
      refuse: (error) => this.#scope.blame(`An event was not sent to ${bundle}`, error),
      countDropped: (count) => (this.#dropped += count),
    });
    if (latest && isView && target.latest) mailbox.post(latest.name, latest.event);
    const dismiss = this.#services.audience.enrol(run, () => {
      session.listeners.delete(key);
      session.ordered = undefined;
      return mailbox.close();
    });
    return { ...recipient, mailbox, dismiss };
  }
}

function recipientFor(view: Subscription): Recipient {
  return { key: view.id, run: view.run, bundle: view.bundle, target: view };
}

function listenersOf(session: Session): readonly Listener[] {
  const isView = ({ target }: Listener): number => Number(!('element' in target));
  session.ordered ??= [...session.listeners.values()].sort(
    (a, b) => isView(a) - isView(b) || compareText(a.bundle, b.bundle),
  );
  return session.ordered;
}
