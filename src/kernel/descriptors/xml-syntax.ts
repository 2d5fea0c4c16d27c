/** XML's tokens. Each pattern but the last matches only where it is told to start. */
const LETTER =
  'A-Za-z_:\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u167f\\u1681-\\u1fff\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf';
const NAME = `[${LETTER}][${LETTER}\\d.\\xb7-]*`;
const SPACE = '[ \\t\\n]';
const LITERAL = `"[^"]*"|'[^']*'`;
const sticky = (pattern: string): RegExp => new RegExp(pattern, 'y');

export const BLANK: RegExp = sticky(`${SPACE}+`);
export const START_TAG: RegExp = sticky(`<${NAME}`);
export const ATTRIBUTE: RegExp = sticky(`${SPACE}+(${NAME})${SPACE}*=${SPACE}*(?:"[^<"]*"|'[^<']*')`);
export const BROKEN_ATTRIBUTE: RegExp = sticky(`(${SPACE}*)(${NAME})?(${SPACE}*=${SPACE}*(["'])?)?`);
export const TAG_END: RegExp = sticky(`${SPACE}*/?>`);
export const END_TAG: RegExp = sticky(`</(${NAME})${SPACE}*>`);
export const INSTRUCTION: RegExp = sticky(`<\\?(${NAME})(?=${SPACE}|\\?>)`);
export const DOCTYPE: RegExp = sticky(
  `<!DOCTYPE${SPACE}+${NAME}(?:${SPACE}+(?:SYSTEM|PUBLIC)(?:${SPACE}+(?:${LITERAL})){1,2})?${SPACE}*([[>])`,
);
export const ENTITY: RegExp = sticky(`<!ENTITY${SPACE}+(${NAME})${SPACE}+(${LITERAL})?`);
export const DECLARATION: RegExp = sticky(
  `${SPACE}+|%${NAME};|<![A-Z]+${SPACE}[^>"']*(?:(?:${LITERAL})[^>"']*){0,1000}>`,
);
export const DOCTYPE_END: RegExp = sticky(`\\]${SPACE}*>`);
// oxlint-disable-next-line no-control-regex -- these are the characters that XML forbids
export const FORBIDDEN: RegExp = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}
