import type { Scanner } from './scanner';

const ENTITIES: Readonly<Record<string, string>> = {
  '&lt;': '<',
  '&gt;': '>',
  '&amp;': '&',
  '&quot;': '"',
  '&apos;': "'",
};

/** Reads for as long as there are `plain` characters or references such as `&amp;`. */
export function readText(scanner: Scanner, plain: RegExp): string {
  let text = '';
  for (;;) {
    const piece = scanner.take(plain) ?? readReference(scanner);
    if (piece === undefined) return text;
    text += piece;
  }
}

/** Entities that a DOCTYPE declares are never expanded or fetched. */
function readReference(scanner: Scanner): string | undefined {
  const { at } = scanner;
  const reference = scanner.take(/^&(#?[\w.-]{1,40};)?/);
  if (reference === undefined) return undefined;
  const code = Number(/^&#(\d+|x[\da-fA-F]+);$/.exec(reference)?.[1]?.replace('x', '0x'));
  if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
  const known = Object.keys(ENTITIES).join(' ');
  const complaint = reference === '&' ? 'A lone & must be written &amp;.' : `${reference} is not one of ${known}.`;
  return ENTITIES[reference] ?? scanner.fail(complaint, at);
}

/** Moves past a comment or a processing instruction, and tells whether there was one. */
export function skipRemark(scanner: Scanner): boolean {
  return (scanner.takeBetween('<!--', '-->') ?? scanner.takeBetween('<?', '?>')) !== undefined;
}
