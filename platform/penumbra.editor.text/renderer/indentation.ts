/** What most of the first lines add to the indentation of the line above; two spaces if none does. */
export function indentationOf(start: string): string {
  const votes = new Map<string, number>([['  ', 0]]);
  let above = '';
  for (const [indent] of start.matchAll(/^[ \t]*(?=[^\s*])/gm)) {
    const step = indent.startsWith(above) ? indent.slice(above.length) : '';
    if (/^(\t| {2,4})$/.test(step)) votes.set(step, (votes.get(step) ?? 0) + 1);
    above = indent;
  }
  return [...votes].reduce((best, vote) => (vote[1] > best[1] ? vote : best))[0];
}
