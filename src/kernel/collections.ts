export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function hasSameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** Remembers one result for each owner, for as long as the owner lives and the inputs stay the same objects. */
export class Memo<Owner extends object, Result> {
  private readonly entries = new WeakMap<Owner, { inputs: readonly unknown[]; result: Result }>();

  get(owner: Owner, inputs: readonly unknown[], compute: (previous?: Result) => Result): Result {
    const entry = this.entries.get(owner);
    if (entry && hasSameItems(entry.inputs, inputs)) return entry.result;
    const result = compute(entry?.result);
    this.entries.set(owner, { inputs, result });
    return result;
  }
}
