import type { HostId } from '../../protocol';
import type { HostTable } from './table';

/** One bundle's answer to the question whether the application may quit. */
export interface Inquiry {
  readonly who: string;
  /** The bundle's reasons not to quit. The list is empty if the application may quit. It never rejects. */
  readonly reasons: Promise<readonly string[]>;
}

/** The bundles that want to be asked before a quit, by the host that their listeners are in. */
export class QuitWatchers {
  private readonly runs = new Map<HostId, Set<number>>();

  constructor(
    private readonly hosts: Pick<HostTable, 'get' | 'left'>,
    private readonly nameOf: (run: number) => string | undefined,
  ) {
    hosts.left.on((host) => this.runs.delete(host));
  }

  set(host: HostId, run: number, isWatching: boolean): void {
    const runs = this.runs.get(host) ?? new Set();
    if (isWatching) this.runs.set(host, runs.add(run));
    else runs.delete(run);
  }

  ask(): Inquiry[] {
    return [...this.runs].flatMap(([host, runs]) =>
      [...runs].flatMap((run) => {
        const [who, entry] = [this.nameOf(run), this.hosts.get(host)];
        // A process that ends meanwhile has nothing left to lose.
        return who && entry ? { who, reasons: entry.control.askToQuit(run).catch(() => []) } : [];
      }),
    );
  }
}
