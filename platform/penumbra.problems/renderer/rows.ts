import type { Problem } from 'penumbra-rcp';

export interface Row extends Problem {
  /** The same from one reading of the problems to the next, and unique even among equal problems. */
  readonly key: string;
}

const RANK = { error: 0, warning: 1, info: 2 };

/** The gravest first, then by file and position. */
export function toRows(problems: readonly Problem[]): Row[] {
  const seen = new Map<string, number>();
  return problems
    .map((problem) => {
      const text = describe(problem);
      const repeats = seen.get(text) ?? 0;
      seen.set(text, repeats + 1);
      return { ...problem, key: `${repeats} ${text}` };
    })
    .sort(
      (a, b) =>
        RANK[a.severity] - RANK[b.severity] ||
        Number(a.file > b.file) - Number(a.file < b.file) ||
        a.line - b.line ||
        a.column - b.column,
    );
}

/** As a compiler would print it. */
export function describe({ file, line, column, severity, code, message, remedy }: Problem): string {
  return [`${file}:${line}:${column} ${severity} ${code}`, message, ...(remedy ? [remedy] : [])].join('\n  ');
}
