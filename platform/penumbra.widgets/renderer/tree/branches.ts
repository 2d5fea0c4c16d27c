import { messageOf } from '../attempt';

export type Nodes<Node> = readonly Node[] | Promise<readonly Node[]>;

/** The children of one node, as far as they are known. */
export interface Branch<Node> {
  readonly nodes: readonly Node[];
  readonly isLoading?: boolean;
  readonly error?: string;
}

/** A line of the tree. */
export interface Row<Node> {
  readonly node: Node;
  readonly key: string;
  readonly parent?: Row<Node>;
  readonly level: number;
  readonly position: number;
  readonly among: number;
  /** A leaf is neither expanded nor collapsed. */
  readonly expanded?: boolean;
  readonly branch?: Branch<Node>;
}

export interface Source<Node> {
  readonly roots: Nodes<Node>;
  keyOf(node: Node): string;
  hasChildren(node: Node): boolean;
  childrenOf(node: Node): Nodes<Node>;
}

interface Entry<Node> {
  /** The roots for which it was asked. */
  readonly roots: Nodes<Node>;
  branch: Branch<Node>;
}

/** Asks for the children of each open node once, and again when the roots change. The old children are shown until the answer comes. */
export class Branches<Node> {
  private entries = new Map<string | undefined, Entry<Node>>();
  private version = 0;
  private listener?: () => void;
  private isDue = false;

  readonly getVersion = (): number => this.version;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listener = listener;
    return () => (this.listener = undefined);
  };

  /** The top branch, and a row for each node that is not inside a closed one. A closed node's children are forgotten. */
  flatten(source: Source<Node>, isOpen: (key: string) => boolean): [top: Branch<Node>, rows: Row<Node>[]] {
    const known = this.entries;
    this.entries = new Map();
    const branchAt = (key: string | undefined, ask: () => Nodes<Node>): Branch<Node> => {
      const old = known.get(key);
      const entry = old?.roots === source.roots ? old : this.load(source.roots, ask, old?.branch);
      this.entries.set(key, entry);
      return entry.branch;
    };
    const rows: Row<Node>[] = [];
    const add = ({ nodes }: Branch<Node>, parent?: Row<Node>): void =>
      nodes.forEach((node, index) => {
        const key = source.keyOf(node);
        // A key that has come up already stays closed. Otherwise a node that contains itself would be expanded for
        // ever.
        const expanded = source.hasChildren(node) ? isOpen(key) && !this.entries.has(key) : undefined;
        const branch = expanded ? branchAt(key, () => source.childrenOf(node)) : undefined;
        const level = (parent?.level ?? 0) + 1;
        const row = { node, key, parent, level, position: index + 1, among: nodes.length, expanded, branch };
        rows.push(row);
        if (branch) add(branch, row);
      });
    const top = branchAt(undefined, () => source.roots);
    add(top);
    return [top, rows];
  }

  private load(roots: Nodes<Node>, ask: () => Nodes<Node>, old: Branch<Node> | undefined): Entry<Node> {
    const entry: Entry<Node> = { roots, branch: old ?? { nodes: [], isLoading: true } };
    try {
      const nodes = ask();
      if (!('then' in nodes)) return { roots, branch: { nodes } };
      nodes.then(
        (loaded) => this.settle(entry, { nodes: loaded }),
        (error: unknown) => this.settle(entry, failed(error)),
      );
    } catch (error) {
      entry.branch = failed(error);
    }
    return entry;
  }

  /** Answers that come together cost one walk through the tree. */
  private settle(entry: Entry<Node>, branch: Branch<Node>): void {
    entry.branch = branch;
    if (this.isDue) return;
    this.isDue = true;
    setTimeout(() => {
      this.isDue = false;
      this.version++;
      this.listener?.();
    });
  }
}

function failed(error: unknown): Branch<never> {
  return { nodes: [], error: messageOf(error) };
}

export function pathOf<Node>(row: Row<Node> | undefined): string[] {
  return row ? [...pathOf(row.parent), row.key] : [];
}
