import type { Problem } from '../../api';
import { Emitter } from '../../util/emitter';
import type { Side } from '../../protocol';

/** Who found a problem: the platform, or a plug-in on one of the two sides. */
type Finder = 'platform' | Side;

interface Group {
  readonly problems: readonly Problem[];
  readonly finder: Finder;
}

/** The current problems, in groups that are each replaced whole. */
export class ProblemStore {
  /** Tells of each problem that was not there before. */
  readonly appeared = new Emitter<{ problem: Problem; finder: Finder }>();
  private readonly groups = new Map<string, Group>();
  /** The keys of the groups that end with each run of a bundle. */
  private readonly keysByRun = new Map<number | undefined, Set<string>>();
  /** How often each problem is in the groups. */
  private readonly counts = new Map<string, number>();

  constructor(private readonly changed: () => void) {}

  set(name: string, problems: readonly Problem[], run?: number, finder: Finder = 'platform'): void {
    const key = `${run} ${finder} ${name}`;
    const before = this.groups.get(key);
    if (!before && problems.length === 0) return;
    const keys = this.keysByRun.get(run) ?? new Set();
    this.keysByRun.set(run, keys);
    const fresh = problems.filter((problem) => this.count(problem, 1) === 1);
    for (const problem of before?.problems ?? []) this.count(problem, -1);
    if (problems.length > 0) {
      this.groups.set(key, { problems, finder });
      keys.add(key);
    } else {
      this.groups.delete(key);
      keys.delete(key);
    }
    this.changed();
    for (const problem of fresh) this.appeared.emit({ problem, finder });
  }

  clearRun(run: number): void {
    for (const key of this.keysByRun.get(run) ?? []) {
      for (const problem of this.groups.get(key)?.problems ?? []) this.count(problem, -1);
      this.groups.delete(key);
      this.changed();
    }
    this.keysByRun.delete(run);
  }

  read(): Problem[] {
    const all = [...this.groups.values()].flatMap(({ problems }) => problems);
    return [...new Map(all.map((problem) => [identityOf(problem), problem])).values()];
  }

  /**
   * Whether a problem points at this line. The window's own findings do not count, or the window could read any file
   * just by naming it in a finding.
   */
  pointsAt(file: string, line: number): boolean {
    const isThere = (problem: Problem): boolean => problem.file === file && problem.line === line;
    return [...this.groups.values()].some(({ finder, problems }) => finder !== 'renderer' && problems.some(isThere));
  }

  private count(problem: Problem, step: 1 | -1): number {
    const identity = identityOf(problem);
    const count = (this.counts.get(identity) ?? 0) + step;
    if (count > 0) this.counts.set(identity, count);
    else this.counts.delete(identity);
    return count;
  }
}

function identityOf({ file, line, column, code, message }: Problem): string {
  return `${file}:${line}:${column} ${code} ${message}`;
}
