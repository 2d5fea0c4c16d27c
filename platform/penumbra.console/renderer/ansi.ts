/* oxlint-disable no-control-regex -- escape sequences are made of control characters */
import Anser from 'anser';

/** A stretch of text in one style. Colours are `r, g, b`. */
export interface Run {
  readonly text: string;
  readonly foreground?: string;
  readonly background?: string;
  readonly decorations?: readonly string[];
}

/** A control sequence, an operating system command such as a link, or any shorter escape. */
const ESCAPE = /\x1b(?:\[[0-?]*[ -/]*[@-~]?|\][^\x07\x1b]*(?:\x07|\x1b\\)|[ -/]*[0-~]?)/g;
const STYLE = /^\x1b\[[\d;]*m$/;

export function stripEscapes(text: string): string {
  return text.includes('\x1b') ? text.replace(ESCAPE, '') : text;
}

/** Together the runs spell `stripEscapes(text)`. Escapes that set no style, such as cursor moves, are left out. */
export function styledRuns(text: string): Run[] {
  if (!text.includes('\x1b')) return [{ text }];
  const onlyStyles = text.replace(ESCAPE, (escape) => (STYLE.test(escape) ? escape : ''));
  return Anser.ansiToJson(onlyStyles, { remove_empty: true }).map(({ content, fg, bg, decorations }) => ({
    text: content,
    foreground: fg ?? undefined,
    background: bg ?? undefined,
    decorations,
  }));
}
