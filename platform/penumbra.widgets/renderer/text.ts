/** Keeps the items in whose texts every word of the query occurs, in any order and letter case. */
export function filterByWords<Item>(
  items: readonly Item[],
  query: string,
  textsOf: (item: Item) => readonly (string | undefined)[],
): readonly Item[] {
  const words = query.toLowerCase().match(/\S+/g);
  if (!words) return items;
  return items.filter((item) => {
    const text = textsOf(item).join('\n').toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

/** Cuts a text that would be too much to lay out. */
export function clip(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

const CONTEXT = 120;

/** A source line in three parts: before the word at `column`, that word, and after. Long ends are cut. */
export function splitAtColumn(text: string, column: number): [before: string, word: string, after: string] {
  const indent = text.length - text.trimStart().length;
  const start = Math.max(indent, Math.min(column - 1, text.length));
  const word = wordAtStart(text.slice(start, start + CONTEXT));
  const [before, after] = [text.slice(indent, start), text.slice(start + word.length).trimEnd()];
  return [
    before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before,
    word,
    after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after,
  ];
}

/** What a position points at: a name, a tag's start, a quoted value, or else one character. */
export function wordAtStart(text: string): string {
  return /^(?:<\/?)?[\p{L}\p{N}_.$:-]+|^"[^"]*"|^'[^']*'|^\S/u.exec(text)?.[0] ?? '';
}
