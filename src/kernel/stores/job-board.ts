import type { JobInfo } from '../../api';
import { type HostId, type JobTicket, PRIORITY_DELAYS } from '../../protocol';
import { type Deferred, deferred } from '../../util/async';
import { byPlace, type Claim, RuleQueue } from './rule-queue';

/** The place of a job that has been admitted. */
const FRONT = -1;
/** How long jobs may follow one another before timers and messages get their turn. */
const TURN_MS = 10;
/** A job that holds a rule and reports no progress for this long may be waiting for a job that its own rule blocks. */
const SILENCE_MS = 3000;

interface Entry extends Claim {
  ticket: JobTicket;
  readonly host: HostId;
  readonly turn: Deferred<void>;
  stage: 'asleep' | 'queued' | 'admitted' | 'gone';
  /** The queued jobs that are looked at again when this one has gone. */
  readonly followers: Set<Entry>;
  leader?: Entry;
  admittedAt: number;
  heardAt: number;
  suspicion?: NodeJS.Timeout;
  isSuspected?: boolean;
}

export interface RunningJob extends Pick<JobInfo, 'id' | 'name' | 'state'> {
  readonly host: HostId;
}

interface Family {
  readonly members: Set<Entry>;
  readonly emptied: Deferred<void>;
}

/** The jobs of all hosts. It runs none of them, and only decides when each may. */
export class JobBoard {
  private readonly entries = new Map<string, Entry>();
  private readonly families = new Map<string, Family>();
  private readonly queue = new RuleQueue<Entry>();
  private readonly candidates: Entry[] = [];
  private count = 0;
  private turnBegan?: number;

  constructor(
    private readonly cancelOn: (host: HostId, id: string) => Promise<void>,
    private readonly changed: () => void,
    private readonly warn: (bundle: string, message: string) => void,
  ) {}

  post(ticket: JobTicket, host: HostId): void {
    const entry = this.entries.get(ticket.id) ?? this.enter(ticket, host);
    if (ticket.family !== entry.ticket.family) this.leaveFamily(entry);
    entry.ticket = ticket;
    entry.heardAt = performance.now();
    if (ticket.awaited && ticket.state === 'waiting' && ticket.rule.length > 0) this.watch(entry, entry.heardAt);
    this.changed();
  }

  async awaitTurn(id: string): Promise<void> {
    const entry = this.entries.get(id);
    if (entry?.stage === 'asleep') {
      entry.stage = 'queued';
      entry.place = performance.now() + PRIORITY_DELAYS[entry.ticket.priority];
      this.queue.add(entry);
      this.consider(entry);
    }
    await entry?.turn.promise;
  }

  withdraw(id: string): void {
    const entry = this.entries.get(id);
    if (!entry) return;
    this.entries.delete(id);
    if (entry.stage !== 'asleep') this.queue.remove(entry);
    entry.stage = 'gone';
    entry.turn.resolve();
    entry.leader?.followers.delete(entry);
    clearTimeout(entry.suspicion);
    this.leaveFamily(entry);
    for (const follower of entry.followers) this.consider(follower);
    this.changed();
  }

  /** The jobs of a host that has gone give up their rules. */
  withdrawAll(host: HostId): void {
    for (const [id, entry] of this.entries) if (entry.host === host) this.withdraw(id);
  }

  read(): JobInfo[] {
    return Array.from(this.entries.values(), (entry) => {
      const { priority: _priority, rule: _rule, awaited: _awaited, ...info } = entry.ticket;
      return { ...info, blockedBy: entry.stage === 'queued' ? this.queue.firstRival(entry)?.ticket.name : undefined };
    });
  }

  /** The jobs whose function has been called and has not ended. */
  running(): RunningJob[] {
    return [...this.entries.values()].flatMap(({ host, ticket: { id, name, state } }) =>
      state === 'running' || state === 'cancelling' ? { id, name, state, host } : [],
    );
  }

  async cancel(id: string): Promise<void> {
    const entry = this.entries.get(id);
    if (entry) await this.cancelOn(entry.host, id);
  }

  async cancelFamily(name: string): Promise<void> {
    await Promise.all([...(this.families.get(name)?.members ?? [])].map(({ ticket }) => this.cancel(ticket.id)));
  }

  async joinFamily(name: string): Promise<void> {
    for (let family = this.families.get(name); family; family = this.families.get(name)) await family.emptied.promise;
  }

  private enter(ticket: JobTicket, host: HostId): Entry {
    const claim = { rule: ticket.rule, serial: ++this.count, place: 0 };
    const times = { admittedAt: Infinity, heardAt: 0 };
    const entry: Entry = { ...claim, ...times, ticket, host, turn: deferred(), stage: 'asleep', followers: new Set() };
    this.entries.set(ticket.id, entry);
    if (ticket.family !== undefined) {
      const family = this.families.get(ticket.family) ?? { members: new Set(), emptied: deferred() };
      this.families.set(ticket.family, family);
      family.members.add(entry);
    }
    return entry;
  }

  private leaveFamily(entry: Entry): void {
    const name = entry.ticket.family;
    if (name === undefined) return;
    const family = this.families.get(name);
    if (!family?.members.delete(entry) || family.members.size > 0) return;
    this.families.delete(name);
    family.emptied.resolve();
  }

  /** Waits a moment, so that jobs that are scheduled together are ordered by priority. */
  private consider(entry: Entry): void {
    if (this.candidates.push(entry) > 1) return;
    if (this.turnBegan === undefined) {
      this.turnBegan = performance.now();
      setImmediate(() => (this.turnBegan = undefined));
    }
    const later = performance.now() - this.turnBegan > TURN_MS ? setImmediate : queueMicrotask;
    later(() => this.admit());
  }

  /**
   * A job never overtakes a job that it conflicts with, so a job with a wide rule is not starved by many jobs with
   * narrow rules.
   */
  private admit(): void {
    for (const entry of this.candidates.splice(0).sort(byPlace)) {
      if (entry.stage !== 'queued') continue;
      entry.leader = this.queue.nearestRival(entry);
      entry.leader?.followers.add(entry);
      if (entry.leader) continue;
      this.queue.remove(entry);
      Object.assign(entry, { stage: 'admitted', place: FRONT, admittedAt: performance.now() });
      this.queue.add(entry);
      clearTimeout(entry.suspicion);
      entry.turn.resolve();
    }
  }

  /**
   * Watches for a deadlock. We cannot tell which job awaits this one. But it must be a job that was already running at
   * `awaitedAt`, and such a job would stop reporting progress.
   */
  private watch(entry: Entry, awaitedAt: number): void {
    if (entry.stage === 'admitted') return;
    entry.suspicion ??= setTimeout(() => {
      entry.suspicion = undefined;
      const holder = this.queue.firstRival(entry);
      if (!holder || holder.admittedAt > awaitedAt || holder.isSuspected || holder.ticket.state !== 'running') return;
      if (holder.heardAt > performance.now() - SILENCE_MS / 2) return this.watch(entry, awaitedAt);
      holder.isSuspected = true;
      const [name, held] = [entry, holder].map(({ ticket }) => `"${ticket.name}"`);
      this.warn(
        entry.ticket.bundle,
        `${name} waits for the rule of ${held}, which shows no progress. If ${held} in turn waits for it, neither ` +
          'will end. To take a rule inside a job that holds it, pass the monitor: jobs.runWithRule(rule, fn, monitor).',
      );
    }, SILENCE_MS);
  }
}
