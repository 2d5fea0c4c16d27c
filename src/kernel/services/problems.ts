import type { Problem } from '../../api';
import { Emitter } from '../../common/emitter';

interface Group {
  /** The run of the bundle that it ends with, if any. */
  readonly run?: number;
  readonly problems: readonly Problem[];
  /** Whether the files that its problems name may be read. The window must not get at any file just by naming it. */
  readonly trusted: boolean;
}

/** The current problems, in groups that are each replaced whole. */
export class ProblemStore {
  /** Tells of each problem that was not there before. */
  readonly appeared = new Emitter<Problem>();
  private readonly groups = new Map<string, Group>();
  private current = new Map<string, Problem>();

  constructor(private readonly changed: () => void) {}

  set(name: string, problems: readonly Problem[], run?: number, trusted = true): void {
    const key = `${run} ${name}`;
    if (problems.length > 0) this.groups.set(key, { run, problems, trusted });
    else if (!this.groups.delete(key)) return;
    this.merge();
  }

  clearRun(run: number): void {
    const before = this.groups.size;
    for (const [key, group] of this.groups) if (group.run === run) this.groups.delete(key);
    if (this.groups.size < before) this.merge();
  }

  read(): Problem[] {
    return [...this.current.values()];
  }

  pointsAt(file: string, line: number): boolean {
    const isThere = (problem: Problem): boolean => problem.file === file && problem.line === line;
    return [...this.groups.values()].some(({ trusted, problems }) => trusted && problems.some(isThere));
  }

  private merge(): void {
    const before = this.current;
    const all = [...this.groups.values()].flatMap(({ problems }) => problems);
    this.current = new Map(all.map((one) => [`${one.file}:${one.line}:${one.column} ${one.code} ${one.message}`, one]));
    for (const [key, problem] of this.current) if (!before.has(key)) this.appeared.emit(problem);
    this.changed();
  }
}
