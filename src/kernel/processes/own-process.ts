import { join } from 'node:path';
import { STOP_LIMIT_MS } from '../../host/scope';
import type { HostControl, HostId } from '../../protocol';
import type { WorkbenchLink } from '../../protocol/interaction';
import { processGuards, type ProcessServices } from '../../protocol/process';
import { deferred, ignore, withDeadline } from '../../util/async';
import type { AttachHost, Link } from '../hosts/attach';
import type { HostEntry } from '../hosts/table';
import { INSTALLATION } from '../installation';
import type { Child, Launcher, Reaper } from './child';
import { Pulse } from './pulse';
import { startReaper } from './reaper';

const ENTRY = join(INSTALLATION, 'out', 'main', 'process.js');
/** How long a call waits for a process that is busy. The process handles the call later. */
const PATIENCE_MS = 500;
/**
 * How long a call waits once the process's own bundle is about to stop, since its last events would otherwise be lost.
 * It runs out before the limit for stopping is reached.
 */
const STOP_PATIENCE_MS = STOP_LIMIT_MS - 500;

export interface ProcessDependencies extends Pick<ProcessServices, 'readScript' | 'findProxy'> {
  readonly launch: Launcher;
  readonly attachHost: AttachHost;
  workbenchFor(bundle: string): WorkbenchLink;
}

/** Whom a process is for. */
export interface ProcessOwner {
  readonly run: number;
  readonly id: string;
  readonly host: HostId;
}

export interface ProcessEvents {
  /** Called again and again while it does not answer. */
  silent(ms: number): void;
  /**
   * The process has ended, or has been ended, although its bundle had not stopped. This is called before the calls
   * under way reject.
   */
  lost(cause: string): void;
}

/** One life of a bundle's own process. */
export class OwnProcess {
  pid?: number;
  readonly pulse: Pulse;
  /** Resolves once it is gone, with all that it started. */
  readonly gone: Promise<void>;
  private readonly child: Child;
  private readonly link: Link;
  private readonly over = deferred<string | undefined>();
  private isOver = false;
  private hasExited = false;
  private children: readonly number[] = [];
  private reaper?: Reaper;
  private patienceMs = PATIENCE_MS;

  constructor(
    private readonly owner: ProcessOwner,
    { launch, attachHost, readScript, findProxy, workbenchFor }: ProcessDependencies,
    private readonly events: ProcessEvents,
  ) {
    this.child = launch(ENTRY, [owner.host, owner.id], owner.id);
    this.link = attachHost(owner.host, this.child.transport, (control) => this.impatient(control));
    const { peer } = this.link;
    this.pulse = new Pulse(() => peer.call('pulse', 'ping', []));
    const services: ProcessServices = {
      readScript,
      findProxy,
      callWorkbench: async (bundle, method, args) =>
        Reflect.apply(Reflect.get(workbenchFor(bundle), method), undefined, args),
      stir: () => this.pulse.watch(events.silent),
      setChildren: (pids) => {
        this.children = pids;
        this.updateReaper();
      },
    };
    peer.expose('process', services, processGuards);
    this.gone = this.follow();
  }

  get entry(): HostEntry {
    return this.link.entry;
  }

  /** Ends the process. With a `cause`, its owner is told that it was lost. */
  end(cause?: string): Promise<void> {
    if (!this.isOver) {
      this.isOver = true;
      if (cause) this.events.lost(cause);
      this.link.peer.close(cause ? `The process of ${this.owner.id} ${cause}` : `${this.owner.id} has stopped`);
      this.over.resolve(cause);
    }
    return this.gone;
  }

  private async follow(): Promise<void> {
    const { pid, ended, stderr } = this.child;
    let isOutOfMemory = false;
    stderr?.on('data', (chunk: Buffer) => {
      isOutOfMemory ||= /heap out of memory|OOM error in V8|javascript OOM/.test(chunk.toString());
      process.stderr.write(chunk);
    });
    void ended.then((how) => {
      this.hasExited = true;
      this.updateReaper();
      return this.end(isOutOfMemory ? 'ran out of memory' : `ended (${how})`);
    });
    this.pid = await Promise.race([pid, ended.then(() => undefined)]);
    if (this.pid === undefined) return;
    this.reaper = startReaper(this.pid);
    this.updateReaper();
    const cause = await this.over.promise;
    await this.reaper.reap(cause === undefined);
    try {
      // The reaper may have been killed itself.
      if (!this.hasExited) process.kill(this.pid, 'SIGKILL');
    } catch {
      // It has gone in the meantime.
    }
    await withDeadline(ended, STOP_LIMIT_MS, 'Ending it').catch(ignore);
  }

  /** The number of a process that has exited may soon be another's. */
  private updateReaper(): void {
    this.reaper?.watch(this.hasExited || this.pid === undefined ? this.children : [this.pid, ...this.children]);
  }

  /** Limits how long each call waits. The process may well be busy for a long time, and must not hold up the others. */
  private impatient(control: HostControl): HostControl {
    const stopping =
      (step: (run: number) => Promise<void>) =>
      (run: number): Promise<void> =>
        run === this.owner.run ? this.endIfBusy(step(run)) : this.unlessBusy(step(run), undefined);
    return {
      ...control,
      finish: (runs) => {
        if (runs.includes(this.owner.run)) this.patienceMs = STOP_PATIENCE_MS;
        return this.unlessBusy(control.finish(runs), undefined);
      },
      retire: stopping(control.retire),
      stop: stopping(control.stop),
      release: stopping(control.release),
      getCallers: (address) => this.unlessBusy(control.getCallers(address), []),
      getOwned: (run) => this.unlessBusy(control.getOwned(run), []),
      updatePreferences: (stored) => this.unlessBusy(control.updatePreferences(stored), undefined),
    };
  }

  /** A process that has let the long wait run out gets the short one again, so it delays the others only once. */
  private unlessBusy<Value>(answer: Promise<Value>, otherwise: Value): Promise<Value> {
    const { patienceMs } = this;
    const silence = this.pulse.whenSilentFor(patienceMs).then(() => {
      if (patienceMs === STOP_PATIENCE_MS) this.patienceMs = PATIENCE_MS;
      return otherwise;
    });
    return Promise.race([answer, silence]);
  }

  private endIfBusy(answer: Promise<void>): Promise<void> {
    void this.pulse.whenSilentFor(STOP_PATIENCE_MS).then(() => this.end('did not answer when it was to stop'));
    return answer;
  }
}
