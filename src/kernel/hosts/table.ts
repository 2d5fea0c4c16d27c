import type { Address, HostControl, HostId, HostNews, Subscription } from '../../protocol';
import { Emitter } from '../../util/emitter';

/** A host that is there now. */
export interface HostEntry {
  readonly id: HostId;
  readonly address: Address;
  readonly news: HostNews;
  readonly control: HostControl;
}

/** The processes that run plug-in code, and the way from each to the others. */
export class HostTable {
  readonly left = new Emitter<HostId>();
  /** The views that follow a broadcast, by id. Every host knows of them, since a broadcaster may be in any. */
  readonly subscriptions = new Map<string, Subscription>();
  /** The latest comes first, and so the main process last. */
  private entries: HostEntry[] = [];
  private addresses = 0;

  get all(): readonly HostEntry[] {
    return this.entries;
  }

  get(id: HostId): HostEntry | undefined {
    return this.entries.find((entry) => entry.id === id);
  }

  add(id: HostId, news: HostNews, control: HostControl): HostEntry {
    const entry = { id, news, control, address: ++this.addresses };
    this.entries = [entry, ...this.entries];
    return entry;
  }

  remove({ id, address }: HostEntry, reason: string): void {
    this.entries = this.entries.filter((entry) => entry.address !== address);
    this.left.emit(id);
    this.tell((news) => news.lose(address, reason));
    for (const subscription of this.subscriptions.values()) {
      if (subscription.host === id) this.unsubscribe(subscription.id);
    }
  }

  /**
   * Tells all hosts. The main process is told last, because it acts at once, and may then call the other hosts about
   * the same news.
   */
  tell(what: (news: HostNews) => void, except?: HostId): void {
    for (const { id, news } of this.entries) if (id !== except) what(news);
  }

  relay(from: HostId, to: Address, message: unknown): void {
    const sender = this.get(from);
    const receiver = this.entries.find(({ address }) => address === to);
    if (sender && receiver) receiver.news.receive(sender.address, message);
    else queueMicrotask(() => sender?.news.lose(to, 'The process has ended'));
  }

  subscribe(subscription: Subscription): void {
    this.subscriptions.set(subscription.id, subscription);
    this.tell((news) => news.subscribe(subscription), subscription.host);
  }

  unsubscribe(id: string): void {
    const subscription = this.subscriptions.get(id);
    this.subscriptions.delete(id);
    if (subscription) this.tell((news) => news.unsubscribe(id), subscription.host);
  }
}
