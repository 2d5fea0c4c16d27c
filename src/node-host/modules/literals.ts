/** String literals as esbuild prints them: in any of the three quotes, and with all beyond ASCII escaped. */

/** The source of a regular expression for one literal. */
export const LITERAL = String.raw`(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x60(?:[^\x60\\]|\\.)*\x60)`;

const CONTROLS: Readonly<Record<string, string>> = { 0: '\0', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

export function readLiteral(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(?:x(\w{2})|u(\w{4})|u\{(\w+)\}|(.))/g, (_escape, byte, unit, point, other?: string) =>
      other ? (CONTROLS[other] ?? other) : String.fromCodePoint(parseInt(byte ?? unit ?? point, 16)),
    );
}
