import { LIMITS } from './limits';
import type { Code } from './problems';

/** Throws for a fault at an offset in the document. */
export type Refuse = (offset: number, message: string, remedy: string, code?: Code) => never;

const PREDEFINED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const ENCODED = /[&\t\n]/;
const REFERENCE = /&(?:([^\s&;<>"']{1,200});)?/g;

/** The entities of one XML document. Only those that it spells out itself have a value: nothing is ever fetched. */
export class Entities {
  /** `undefined` stands for an external entity. */
  private readonly declared = new Map<string, string | undefined>();
  private expanded = 0;

  constructor(private readonly refuse: Refuse) {}

  declare(name: string, value: string | undefined): void {
    if (!this.declared.has(name)) this.declared.set(name, value);
  }

  /** Refuses a bad reference in `text`, which starts at `offset`, and counts the rest against the limit. */
  check(text: string, offset: number): void {
    for (const { 1: name, index } of text.matchAll(REFERENCE)) this.checkReference(name, offset + index, []);
  }

  /** For text that has passed `check`. In an attribute's value, a tab or a line break counts as a space. */
  decode(text: string, inAttribute: boolean): string {
    return ENCODED.test(text) ? this.expand(text, inAttribute) : text;
  }

  private expand(text: string, inAttribute: boolean): string {
    const spaced = inAttribute ? text.replace(/[\t\n]/g, ' ') : text;
    return spaced.replace(
      REFERENCE,
      (_, name: string) => characterOf(name) ?? this.decode(this.declared.get(name)!, inAttribute),
    );
  }

  private checkReference(name: string | undefined, offset: number, path: readonly string[]): void {
    if (name === undefined) return this.refuse(offset, 'An "&" stands alone.', 'Write it as &amp;.');
    if (characterOf(name) !== undefined) return;
    if (name[0] === '#') this.refuse(offset, `&${name}; is not a character that XML allows.`, 'Correct the number.');
    if (!this.declared.has(name)) {
      this.refuse(
        offset,
        `The entity &${name}; is not declared.`,
        'Write the character itself, or its number as in &#160;.',
      );
    }
    const value = this.declared.get(name);
    const inline = 'Put its content here instead.';
    if (value === undefined) this.refuse(offset, `&${name}; is an external entity, which is never fetched.`, inline);
    if (value.includes('<'))
      this.refuse(offset, `The entity &${name}; holds markup, but only text is supported.`, inline);
    if (path.includes(name)) this.refuse(offset, `The entity &${name}; refers to itself.`, inline);
    this.expanded += value.length;
    if (this.expanded > LIMITS.entityCharacters) {
      this.refuse(
        offset,
        `Entities expand past the limit of ${LIMITS.entityCharacters} characters.`,
        'Use fewer entities.',
        'limit-exceeded',
      );
    }
    if (path.length >= LIMITS.nestingDepth) {
      this.refuse(
        offset,
        `Entities are nested past the limit of ${LIMITS.nestingDepth} levels.`,
        'Use fewer entities.',
        'limit-exceeded',
      );
    }
    if (!value.includes('&')) return;
    const inner = [...path, name];
    for (const match of value.matchAll(REFERENCE)) this.checkReference(match[1], offset, inner);
  }
}

function characterOf(name: string): string | undefined {
  if (Object.hasOwn(PREDEFINED, name)) return PREDEFINED[name];
  if (!/^#(\d+|x[\da-fA-F]+)$/.test(name)) return undefined;
  const code = Number(`0${name.slice(1)}`);
  const allowed =
    code < 0x20
      ? [9, 10, 13].includes(code)
      : code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || (code > 0xffff && code <= 0x10ffff);
  return allowed ? String.fromCodePoint(code) : undefined;
}
