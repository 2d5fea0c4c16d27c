/**
 * A small satisfiability solver that learns from its dead ends. It always tries the goals in their order, so the first
 * solution that it finds is also the preferred one.
 *
 * An option is a number from 1. In a clause, `n` says that option n is taken, and `-n` that it is not.
 */

/** At least one of the literals has to hold. */
export interface Clause<Origin> {
  readonly literals: readonly number[];
  /** What to name when the clause is part of a conflict. */
  readonly origin?: Origin;
  /** For a clause that was learned, the clauses that it follows from. */
  readonly sources?: readonly Clause<Origin>[];
}

export interface Formula<Origin> {
  readonly options: number;
  readonly clauses: readonly Clause<Origin>[];
  /** Each is a list of options, best first. The best that is possible is taken, if any is. */
  readonly goals: readonly (readonly number[])[];
  /** The further goals that come with taking an option. */
  goalsOf(option: number): readonly (readonly number[])[];
  /** Calls `exclude` for each option that cannot be taken together with this one. */
  exclusionsOf(option: number, exclude: (other: number, origin?: Origin) => void): void;
}

export type Outcome<Origin> =
  | { readonly kind: 'solved'; readonly taken: readonly number[] }
  | { readonly kind: 'conflict'; readonly origins: readonly Origin[] }
  | { readonly kind: 'exhausted' };

/** A clause is looked at only when one of its two watched literals turns false. */
interface Watch<Origin> {
  readonly clause: Clause<Origin>;
  first: number;
  second: number;
}

/** How things stood before a decision. */
interface Mark {
  readonly assigned: number;
  readonly goals: number;
  readonly nextGoal: number;
}

export class Solver<Origin> {
  /** By option: 1 if taken, -1 if ruled out, and 0 if open. */
  private readonly values: Int8Array;
  /** By option: how many decisions had been made when it got its value. */
  private readonly levels: Int32Array;
  private readonly reasons: (Clause<Origin> | undefined)[];
  /** By literal, plus the number of options. */
  private readonly watches: Watch<Origin>[][];
  private readonly trail: number[] = [];
  private readonly marks: Mark[] = [];
  private readonly goals: (readonly number[])[];
  private nextGoal = 0;
  private propagated = 0;
  private contradiction?: Clause<Origin>;

  /** Draws the conclusions that need no decision. Each step of the work is taken from `budget`. */
  constructor(
    private readonly formula: Formula<Origin>,
    private readonly budget: { steps: number },
  ) {
    const size = formula.options + 1;
    this.values = new Int8Array(size);
    this.levels = new Int32Array(size);
    this.reasons = Array.from({ length: size });
    this.watches = Array.from({ length: 2 * size }, () => []);
    this.goals = [...formula.goals];
    for (const clause of formula.clauses) {
      const [first, second] = clause.literals;
      if (first !== undefined && second !== undefined) this.watch(clause, first, second);
      else if (first === undefined || !this.assign(first, clause)) this.contradiction ??= clause;
    }
    this.contradiction ??= this.propagate();
  }

  /** Before `solve`: why an option is impossible whatever else is decided. Nothing if it may be possible. */
  whyRuledOut(option: number): Origin[] | undefined {
    return this.isRuledOut(option) ? this.originsOf(this.reasons[option]!) : undefined;
  }

  isRuledOut(option: number): boolean {
    return this.values[option] === -1;
  }

  solve(): Outcome<Origin> {
    for (let conflict = this.contradiction; this.budget.steps > 0; conflict = this.propagate()) {
      if (!conflict) {
        if (!this.decide()) return { kind: 'solved', taken: this.trail.filter((literal) => literal > 0) };
      } else if (this.marks.length === 0) return { kind: 'conflict', origins: this.originsOf(conflict) };
      else this.learn(conflict);
    }
    return { kind: 'exhausted' };
  }

  private valueOf(literal: number): number {
    return literal > 0 ? this.values[literal]! : -this.values[-literal]!;
  }

  private levelOf(literal: number): number {
    return this.levels[Math.abs(literal)]!;
  }

  private watchesOf(literal: number): Watch<Origin>[] {
    return this.watches[literal + this.formula.options]!;
  }

  private watch(clause: Clause<Origin>, first: number, second: number): void {
    const watch = { clause, first, second };
    this.watchesOf(first).push(watch);
    this.watchesOf(second).push(watch);
  }

  /** Says whether the literal holds afterwards. */
  private assign(literal: number, reason?: Clause<Origin>): boolean {
    if (this.valueOf(literal) !== 0) return this.valueOf(literal) === 1;
    const option = Math.abs(literal);
    this.values[option] = Math.sign(literal);
    this.levels[option] = this.marks.length;
    this.reasons[option] = reason;
    this.trail.push(literal);
    if (literal > 0) this.goals.push(...this.formula.goalsOf(option));
    return true;
  }

  /** Takes the best open option of the first goal that is not met. Says whether there was such a goal. */
  private decide(): boolean {
    for (; this.nextGoal < this.goals.length; this.nextGoal++) {
      const goal = this.goals[this.nextGoal]!;
      this.budget.steps -= goal.length;
      const best = goal.find((option) => this.values[option] === 0);
      if (best === undefined || goal.some((option) => this.values[option] === 1)) continue;
      this.marks.push({ assigned: this.trail.length, goals: this.goals.length, nextGoal: this.nextGoal });
      return this.assign(best);
    }
    return false;
  }

  /** Assigns all that follows from the trail. Gives a clause that has become false, if there is one. */
  private propagate(): Clause<Origin> | undefined {
    let conflict: Clause<Origin> | undefined;
    while (!conflict && this.propagated < this.trail.length) {
      const literal = this.trail[this.propagated++]!;
      conflict = (literal > 0 ? this.excludeFor(literal) : undefined) ?? this.visitWatches(-literal);
    }
    return conflict;
  }

  private excludeFor(option: number): Clause<Origin> | undefined {
    let conflict: Clause<Origin> | undefined;
    this.formula.exclusionsOf(option, (other, origin) => {
      this.budget.steps--;
      if (conflict || this.isRuledOut(other)) return;
      const clause = { literals: [-option, -other], origin };
      if (!this.assign(-other, clause)) conflict = clause;
    });
    return conflict;
  }

  private visitWatches(falsified: number): Clause<Origin> | undefined {
    const watches = this.watchesOf(falsified);
    for (let index = watches.length - 1; index >= 0; index--) {
      const watch = watches[index]!;
      const other = watch.first === falsified ? watch.second : watch.first;
      this.budget.steps--;
      if (this.valueOf(other) === 1) continue;
      this.budget.steps -= watch.clause.literals.length;
      const next = watch.clause.literals.findLast((literal) => literal !== other && this.valueOf(literal) !== -1);
      if (next === undefined) {
        if (!this.assign(other, watch.clause)) return watch.clause;
        continue;
      }
      watch.first = other;
      watch.second = next;
      this.watchesOf(next).push(watch);
      watches[index] = watches.at(-1)!;
      watches.pop();
    }
    return undefined;
  }

  /** Traces a conflict back to one literal of the latest decision's level, and goes back to where that is avoidable. */
  private learn(conflict: Clause<Origin>): void {
    const sources: Clause<Origin>[] = [];
    const earlier: number[] = [];
    const seen = new Set<number>();
    let [open, index, culprit] = [0, this.trail.length, 0];
    do {
      const clause = culprit === 0 ? conflict : this.reasons[Math.abs(culprit)]!;
      sources.push(clause);
      this.budget.steps -= clause.literals.length;
      for (const literal of clause.literals) {
        if (seen.has(Math.abs(literal))) continue;
        seen.add(Math.abs(literal));
        if (this.levelOf(literal) === this.marks.length) open++;
        else earlier.push(literal);
      }
      do culprit = this.trail[--index]!;
      while (!seen.has(Math.abs(culprit)));
    } while (--open > 0);

    earlier.sort((a, b) => this.levelOf(b) - this.levelOf(a));
    const [latest] = earlier;
    const learned = { literals: [-culprit, ...earlier], sources };
    this.goBackTo(latest === undefined ? 0 : this.levelOf(latest));
    if (latest !== undefined) this.watch(learned, -culprit, latest);
    this.assign(-culprit, learned);
  }

  private goBackTo(level: number): void {
    const { assigned, goals, nextGoal } = this.marks.splice(level)[0]!;
    for (const literal of this.trail.splice(assigned)) this.values[Math.abs(literal)] = 0;
    this.propagated = assigned;
    this.goals.length = goals;
    this.nextGoal = nextGoal;
  }

  /** The origins of all the clauses that force the literals of `clause`, while nothing is decided. */
  private originsOf(clause: Clause<Origin>): Origin[] {
    const involved = new Set([clause]);
    for (const { literals } of involved) for (const literal of literals) involved.add(this.reasons[Math.abs(literal)]!);
    for (const { sources = [] } of involved) for (const source of sources) involved.add(source);
    return [...new Set([...involved].flatMap(({ origin }) => (origin === undefined ? [] : [origin])))];
  }
}
