import type { Problem } from '../../api';
import { Emitter } from '../../util/emitter';
import type { Side } from '../../protocol';

/** Who found a problem: the platform, or a plug-in on one of the two sides. */
type Finder = 'platform' | Side;

interface Group {
  /** The run of the bundle that it ends with, if any. */
  readonly run?: number;
  readonly problems: readonly Problem[];
  readonly finder: Finder;
}

/** The current problems, in groups that are each replaced whole. */
export class ProblemStore {
  /** Tells of each problem that was not there before. */
  readonly appeared = new Emitter<{ problem: Problem; finder: Finder }>();
  private readonly groups = new Map<string, Group>();
  private current = new Map<string, Problem>();

  constructor(private readonly changed: () => void) {}

  set(name: string, problems: readonly Problem[], run?: number, finder: Finder = 'platform'): void {
    const key = `${run} ${finder} ${name}`;
    if (problems.length > 0) this.groups.set(key, { run, problems, finder });
    else if (!this.groups.delete(key)) return;
    for (const problem of this.merge()) this.appeared.emit({ problem, finder });
  }

  clearRun(run: number): void {
    const before = this.groups.size;
    for (const [key, group] of this.groups) if (group.run === run) this.groups.delete(key);
    if (this.groups.size < before) this.merge();
  }

  read(): Problem[] {
    return [...this.current.values()];
  }

  /** The window's own findings do not count, or it could get at any file just by naming it. */
  pointsAt(file: string, line: number): boolean {
    const isThere = (problem: Problem): boolean => problem.file === file && problem.line === line;
    return [...this.groups.values()].some(({ finder, problems }) => finder !== 'renderer' && problems.some(isThere));
  }

  /** Gives the problems that are new. */
  private merge(): Problem[] {
    const before = this.current;
    const all = [...this.groups.values()].flatMap(({ problems }) => problems);
    this.current = new Map(all.map((one) => [`${one.file}:${one.line}:${one.column} ${one.code} ${one.message}`, one]));
    this.changed();
    return [...this.current].flatMap(([key, problem]) => (before.has(key) ? [] : problem));
  }
}
