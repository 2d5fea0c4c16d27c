/** A queue. An array will not do, because once it has some ten thousand items, `shift` moves all the rest. */
export class Fifo<Item> {
  private incoming: Item[] = [];
  /** The next comes last. */
  private outgoing: Item[] = [];

  get length(): number {
    return this.incoming.length + this.outgoing.length;
  }

  get first(): Item | undefined {
    return this.outgoing.at(-1) ?? this.incoming[0];
  }

  get last(): Item | undefined {
    return this.incoming.at(-1) ?? this.outgoing[0];
  }

  push(item: Item): void {
    this.incoming.push(item);
  }

  shift(): Item | undefined {
    if (this.outgoing.length === 0) [this.incoming, this.outgoing] = [this.outgoing, this.incoming.reverse()];
    return this.outgoing.pop();
  }

  /** Empties it. */
  takeAll(): Item[] {
    return [...this.outgoing.splice(0).reverse(), ...this.incoming.splice(0)];
  }
}
