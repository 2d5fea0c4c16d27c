import type { SourceLocation } from 'penumbra-rcp';

/** A `file:line` or `file:line:column`, and where it stands in a text. */
export interface Mention extends SourceLocation {
  readonly from: number;
  readonly to: number;
}

const WORD = /[^\s"'`()<>[\]=,;]+/g;
const PLACE = /^(.{1,1000}?\.[a-z]\w{0,11}):([1-9]\d{0,8})(?::(\d{1,9}))?(?!\w)/i;
const ROOT = /(?<=^|[\s("'`[=])(?:\/|[a-z]:[\\/]|\\\\)/gi;
/**
 * A name without a folder needs one of these endings to count as a file. Otherwise `example.com:80` would look like
 * one.
 */
const BARE_FILE = /^[^:]+\.([cm]?[jt]sx?|json|css|html|xml|exsd|mf|properties|txt|md|csv|log|ya?ml)$/i;

export function isAbsolute(path: string): boolean {
  return /^([\\/]|[a-z]:[\\/]|file:\/\/)/i.test(path);
}

/** The places in files that a line of output or of a stack names. */
export function findPlaces(text: string): Mention[] {
  const found: Mention[] = [];
  if (!/:\d/.test(text)) return found;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const [whole, end = '', line, column] = PLACE.exec(word) ?? [];
    if (!whole || !(isAbsolute(end) || BARE_FILE.test(end) || /^[^:]*[\\/][^:]*$/.test(end))) continue;
    const lead = isAbsolute(end) && text[index - 1] !== ')' ? '' : leadIn(text.slice(found.at(-1)?.to, index));
    const [from, to] = [index - lead.length, index + whole.length];
    found.push({ from, to, file: lead + end, line: Number(line), column: Number(column) || 1 });
  }
  return found;
}

/** The start of an absolute path that has spaces or brackets in it, if `before` ends in one. */
function leadIn(before: string): string {
  const root = [...before.matchAll(ROOT)].at(-1);
  const lead = root ? before.slice(root.index) : '';
  return /["`<>]|[:,;] |\.\w+\s/.test(lead) ? '' : lead;
}
