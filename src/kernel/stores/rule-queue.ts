/** Where a claim stands. Those that hold their rule come before all that wait. */
export interface Claim {
  readonly rule: readonly string[];
  readonly serial: number;
  place: number;
}

/**
 * The claims on scheduling rules, in order, by path. Finding what conflicts with a claim costs as much as its paths
 * are deep, however many claims there are.
 */
export class RuleQueue<Item extends Claim> {
  /** The claims on a path itself, and under `below(path)` those on anything below it. */
  private readonly lines = new Map<string, Item[]>();

  add(item: Item): void {
    for (const name of linesOf(item)) {
      const line = this.lines.get(name);
      if (line) line.splice(countAhead(line, item), 0, item);
      else this.lines.set(name, [item]);
    }
  }

  remove(item: Item): void {
    for (const name of linesOf(item)) {
      const line = this.lines.get(name) ?? [];
      const index = countAhead(line, item);
      if (index === 0) line.shift();
      else line.splice(index, 1);
      if (line.length === 0) this.lines.delete(name);
    }
  }

  /** The last conflicting claim ahead of this claim. */
  nearestRival(item: Item): Item | undefined {
    const rivals = this.rivalLines(item).flatMap((line) => line[countAhead(line, item) - 1] ?? []);
    return rivals.sort(byPlace).at(-1);
  }

  /** The first conflicting claim ahead of this claim. */
  firstRival(item: Item): Item | undefined {
    const rivals = this.rivalLines(item).flatMap(([first]) => (first && byPlace(first, item) < 0 ? first : []));
    return rivals.sort(byPlace)[0];
  }

  private rivalLines({ rule }: Item): Item[][] {
    const names = rule.flatMap((path) => [...ancestorsOf(path), path, below(path)]);
    return names.map((name) => this.lines.get(name) ?? []);
  }
}

export function byPlace(a: Claim, b: Claim): number {
  return a.place - b.place || a.serial - b.serial;
}

function linesOf({ rule }: Claim): Set<string> {
  return new Set(rule.flatMap((path) => [...ancestorsOf(path).map(below), path]));
}

/** The key for the claims below a path. Every path ends in a slash and this key does not, so the two cannot clash. */
function below(path: string): string {
  return `${path}*`;
}

function ancestorsOf(path: string): string[] {
  const ancestors: string[] = [];
  for (let end = path.indexOf('/') + 1; end > 0 && end < path.length; end = path.indexOf('/', end) + 1) {
    ancestors.push(path.slice(0, end));
  }
  return ancestors;
}

function countAhead(line: readonly Claim[], item: Claim): number {
  let [low, high] = [0, line.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (byPlace(line[middle] as Claim, item) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
