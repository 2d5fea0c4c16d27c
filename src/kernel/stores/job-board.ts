import type { JobInfo } from '../../api';
import { type Deferred, deferred } from '../../util/async';
import { conflicts } from '../../protocol/rules';
import { type HostId, type JobTicket, PRIORITY_DELAYS } from '../../protocol';

interface Entry {
  ticket: JobTicket;
  readonly host: HostId;
  readonly turn: Deferred<void>;
  readonly gone: Deferred<void>;
  stage: { name: 'asleep' } | { name: 'queued'; place: number; blockedBy?: string } | { name: 'admitted' };
}

/** The jobs of all hosts. It runs none of them, and only decides when each may. */
export class JobBoard {
  private readonly entries = new Map<string, Entry>();
  private admitting = false;

  constructor(
    private readonly cancelOn: (host: HostId, id: string) => Promise<void>,
    private readonly changed: () => void,
  ) {}

  post(ticket: JobTicket, host: HostId): void {
    const entry = this.entries.get(ticket.id);
    if (entry) entry.ticket = ticket;
    else this.entries.set(ticket.id, { ticket, host, turn: deferred(), gone: deferred(), stage: { name: 'asleep' } });
    this.changed();
  }

  async awaitTurn(id: string): Promise<void> {
    const entry = this.entries.get(id);
    if (entry?.stage.name === 'asleep') {
      entry.stage = { name: 'queued', place: performance.now() + PRIORITY_DELAYS[entry.ticket.priority] };
      this.admitSoon();
    }
    await entry?.turn.promise;
  }

  withdraw(id: string): void {
    const entry = this.entries.get(id);
    if (!entry) return;
    this.entries.delete(id);
    entry.turn.resolve();
    entry.gone.resolve();
    this.admitSoon();
    this.changed();
  }

  /** The jobs of a host that has gone give up their rules. */
  withdrawAll(host: HostId): void {
    for (const [id, entry] of this.entries) if (entry.host === host) this.withdraw(id);
  }

  read(): JobInfo[] {
    return Array.from(this.entries.values(), ({ ticket: { priority: _priority, rule: _rule, ...info }, stage }) => ({
      ...info,
      blockedBy: stage.name === 'queued' ? stage.blockedBy : undefined,
    }));
  }

  async cancel(id: string): Promise<void> {
    const entry = this.entries.get(id);
    if (entry) await this.cancelOn(entry.host, id);
  }

  async cancelFamily(family: string): Promise<void> {
    await Promise.all(this.membersOf(family).map(({ ticket }) => this.cancel(ticket.id)));
  }

  async joinFamily(family: string): Promise<void> {
    for (let members = this.membersOf(family); members.length > 0; members = this.membersOf(family)) {
      await Promise.all(members.map(({ gone }) => gone.promise));
    }
  }

  private membersOf(family: string): Entry[] {
    return [...this.entries.values()].filter(({ ticket }) => ticket.family === family);
  }

  /** Waits a moment, so that jobs that are scheduled together are ordered by priority. */
  private admitSoon(): void {
    if (this.admitting) return;
    this.admitting = true;
    queueMicrotask(() => {
      this.admitting = false;
      this.admit();
    });
  }

  /** A job overtakes none that it conflicts with, so one with a wide rule is not starved by many with narrow ones. */
  private admit(): void {
    const entries = [...this.entries.values()];
    const ahead = entries.filter(({ stage, ticket }) => stage.name === 'admitted' && ticket.rule.length > 0);
    const queue = entries.flatMap((entry) => (entry.stage.name === 'queued' ? [{ entry, stage: entry.stage }] : []));
    for (const { entry, stage } of queue.toSorted((a, b) => a.stage.place - b.stage.place)) {
      const { rule } = entry.ticket;
      const blocker = ahead.find(({ ticket }) => conflicts(ticket.rule, rule));
      if (rule.length > 0) ahead.push(entry);
      stage.blockedBy = blocker?.ticket.name;
      if (blocker) continue;
      entry.stage = { name: 'admitted' };
      entry.turn.resolve();
    }
  }
}
