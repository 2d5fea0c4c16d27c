import type { NotificationOptions, Severity } from '../../api';
import { isRecord, isString, listOf, oneOf, optional, shaped } from '../../util/guards';
import { Cell, type Readable } from './cell';

export interface Notice {
  readonly bundle: string;
  readonly message: string;
  readonly severity: Severity;
  readonly buttons: readonly { readonly label: string; readonly action?: string; run(): void }[];
}

export interface Notification extends Notice {
  readonly id: number;
  /** How often it has been said. */
  readonly count: number;
  /** Whether it is on screen by itself, and not only in the list. */
  readonly fresh: boolean;
}

const MAX_KEPT = 50;
const MAX_FRESH = 3;
const MAX_MESSAGE_LENGTH = 2000;

const isOptions = optional(
  shaped({
    severity: optional(oneOf('error', 'warning', 'info')),
    buttons: optional(listOf(shaped({ label: isString, action: isString, variables: optional(isRecord) }))),
    signal: optional((value) => value instanceof AbortSignal),
  }),
);

/** Plug-ins written in JavaScript can pass anything. */
export function checkOptions(options: NotificationOptions | undefined): void {
  if (isOptions(options)) return;
  throw new TypeError(
    'The severity of a notification is "error", "warning" or "info", each button has a label and an action, and ' +
      'its signal is an AbortSignal.',
  );
}

/** The latest notifications, oldest first. */
export class Notifications {
  private readonly kept = new Cell<readonly Notification[]>([]);
  private readonly listing = new Cell(false);
  readonly all: Readable<readonly Notification[]> = this.kept;
  readonly listIsOpen: Readable<boolean> = this.listing;
  private nextId = 1;

  /** A repeated message is counted, and shown once. Gives the function that withdraws it, unless it has been repeated since. */
  add(notice: Notice): () => void {
    const tooLong = notice.message.length > MAX_MESSAGE_LENGTH;
    const message = tooLong ? `${notice.message.slice(0, MAX_MESSAGE_LENGTH)}…` : notice.message;
    const twin = this.all.get().find((other) => other.bundle === notice.bundle && other.message === message);
    const added = { ...notice, message, id: twin?.id ?? this.nextId++, count: (twin?.count ?? 0) + 1, fresh: true };
    const kept = [...this.all.get().filter((other) => other !== twin), added].slice(-MAX_KEPT);
    const displaced = kept.filter(({ fresh }) => fresh).slice(0, -MAX_FRESH);
    this.kept.set(kept.map((each) => (displaced.includes(each) ? { ...each, fresh: false } : each)));
    const { id, count } = added;
    return () => void (this.all.get().some((each) => each.id === id && each.count === count) && this.dismiss(id));
  }

  /** Withdraws the offers to run these actions. */
  withdrawActions(ids: ReadonlySet<string | undefined>): void {
    const isStale = ({ buttons }: Notification): boolean => buttons.some(({ action }) => action && ids.has(action));
    if (this.all.get().some(isStale)) this.kept.set(this.all.get().filter((each) => !isStale(each)));
  }

  /** Takes it off the screen, and keeps it in the list. */
  retire(id: number): void {
    this.kept.set(this.all.get().map((each) => (each.id === id ? { ...each, fresh: false } : each)));
  }

  dismiss(id: number): void {
    this.kept.set(this.all.get().filter((each) => each.id !== id));
  }

  toggleList(): void {
    this.retireAll();
    this.listing.set(!this.listIsOpen.get());
  }

  /** Takes the list and all notifications off the screen. */
  hide(): void {
    this.retireAll();
    this.listing.set(false);
  }

  clear(): void {
    this.kept.set([]);
    this.listing.set(false);
  }

  private retireAll(): void {
    this.kept.set(this.all.get().map((each) => ({ ...each, fresh: false })));
  }
}
