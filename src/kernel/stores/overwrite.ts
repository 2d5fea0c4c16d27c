/* oxlint-disable no-control-regex -- the cursor is moved by control characters */

/** What takes the cursor back, or erases: a carriage return, a backspace, and the escapes for both. */
const REWRITES = /[\r\b]|\x1b\[\d*[DGK]/;
const TOKEN = /\x1b\[([0-?]*)[ -/]*([@-~])|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|[^]/gu;
const RESET = '\x1b[0m';
/** Of the styles that were set since the last reset, so many characters are kept. */
const LONGEST_STYLE = 64;
/** An escape cannot move the cursor further than this beyond the text. */
const LONGEST_GAP = 200;

/** The line as a terminal leaves it, where a progress bar draws each frame over the last. Colours are kept. */
export function overwrite(line: string): string {
  if (!REWRITES.test(line)) return line;
  const characters: (string | undefined)[] = [];
  const styles: string[] = [];
  let [column, style, blank] = [0, '', 0];
  for (const [token, argument = '', command] of line.matchAll(TOKEN)) {
    const count = Number(argument) || 1;
    if (token === '\r') column = 0;
    else if (token === '\b' || command === 'D') column = Math.max(0, column - count);
    else if (command === 'G') column = Math.min(count - 1, Math.max(characters.length, LONGEST_GAP));
    else if (command === 'm') style = /^0*$/.test(argument) ? '' : withStyle(style, token);
    else if (command === 'K' && argument === '1') {
      characters.fill(undefined, blank, column + 1);
      blank = Math.max(blank, column + 1);
    } else if (command === 'K') characters.length = argument === '2' ? 0 : Math.min(column, characters.length);
    else if (!token.startsWith('\x1b')) {
      blank = Math.min(blank, column);
      styles[column] = style;
      characters[column++] = token;
    }
  }
  return draw(characters, styles);
}

function withStyle(style: string, escape: string): string {
  const all = style + escape;
  return all.length > LONGEST_STYLE ? all.slice(Math.max(0, all.indexOf('\x1b', all.length - LONGEST_STYLE))) : all;
}

function draw(characters: readonly (string | undefined)[], styles: readonly string[]): string {
  let current = '';
  const cells = Array.from(characters, (character, column) => {
    const style = character === undefined ? '' : (styles[column] ?? '');
    const change = style === current ? '' : (current && RESET) + style;
    current = style;
    return change + (character ?? ' ');
  });
  return cells.join('') + (current && RESET);
}
