import type { Position } from '../../protocol/contribution';
import { type Header, positionIn } from './headers';
import { quote, Refusal } from './problems';

/** One comma-separated part of a header: `name;name;attribute=value;directive:=value`. */
export interface Clause extends Position {
  readonly names: string[];
  readonly attributes: Map<string, string>;
  readonly directives: Map<string, string>;
  /** A parameter that is given twice. The last value counts. */
  repeated?: string;
}

/** A name or a key, an operator with its value, and a separator. A key may carry a type, as in `size:Long=3`. */
const PART = /\s*(?:"([^"]*)"\s*|([^;,="]*))(?:=\s*(?:"((?:[^"\\]|\\.)*)"\s*|([^;,"][^;,]*|)))?([;,]?)/y;

export function parseClauses(header: Header): Clause[] {
  const text = header.value;
  const clauses: Clause[] = [];
  let clause: Clause | undefined;
  let start = 0;

  const refuse = (message: string, remedy: string, offset: number): never => {
    throw new Refusal('malformed-manifest', positionIn(header, offset), `${header.name} ${message}`, remedy);
  };

  for (;;) {
    PART.lastIndex = start;
    const match = PART.exec(text)!;
    const word = (match[1] ?? match[2]!).trim();
    const value = match[3]?.replace(/\\(.)/g, '$1') ?? match[4]?.trim();
    const separator = match[5];
    const at = start + match[0].length - match[0].trimStart().length;
    if (separator === '' && PART.lastIndex < text.length) {
      refuse(
        'has a quotation mark that is misplaced or not closed.',
        'Put quotes around a whole value, and "," or ";" after it.',
        at,
      );
    }
    if (!word) {
      const mark = text[start - 1];
      if (mark)
        refuse(`has nothing after "${mark}".`, `Remove the "${mark}", or start the next line with a space.`, start - 1);
      refuse('lacks a name.', 'Give it a value, or remove the header.', 0);
    }
    if (!clause) {
      const { line, column } = positionIn(header, at);
      clause = { names: [], attributes: new Map(), directives: new Map(), line, column };
      clauses.push(clause);
    }
    if (value === undefined) {
      if (clause.attributes.size + clause.directives.size > 0) {
        refuse(`has ${quote(word)} where a parameter belongs.`, 'Write name=value, or put "," before a new entry.', at);
      }
      clause.names.push(word);
    } else {
      if (clause.names.length === 0)
        refuse(`has the parameter ${quote(word)} before any name.`, 'Put ";" before a parameter, not ",".', at);
      if (match[4] === '') refuse(`gives ${quote(word)} no value.`, 'Add the value, or remove the parameter.', at);
      if (match[4] && /^[[(]\s*\d/.test(value) && separator === ',') {
        refuse('has a version range without quotes.', `Write it as ${word}="[1.0.0,2.0.0)".`, at);
      }
      addParameter(clause, word, value);
    }
    if (separator === '') return clauses;
    if (separator === ',') clause = undefined;
    start += match[0].length;
  }
}

function addParameter(clause: Clause, word: string, value: string): void {
  const colon = word.indexOf(':');
  const key = colon < 0 ? word : word.slice(0, colon).trim();
  const parameters = word.endsWith(':') ? clause.directives : clause.attributes;
  if (parameters.has(key)) clause.repeated = key;
  parameters.set(key, value);
}
