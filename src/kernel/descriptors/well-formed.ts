/**
 * Checks that XML is well-formed before fast-xml-parser sees it. That parser accepts much that XML forbids, and cannot
 * say where a fault is. The check has to read each start tag anyway, so it keeps the tags for the parser's caller.
 */
import type { Position } from '../../protocol/contribution';
import { setAttribute } from './attributes';
import { Entities, type Refuse } from './entities';
import { LIMITS } from './limits';
import { quote, Refusal } from './problems';
import type { SourceText } from './source-text';
import * as syntax from './xml-syntax';

export interface Outline {
  /** What is left for the parser: the elements' nesting and their text. Every element is named `e` in it. */
  readonly body: string;
  /** Every start tag, in document order. */
  readonly tags: readonly Tag[];
  /** Those before the root element. */
  readonly instructions: readonly { readonly target: string; readonly data: string }[];
  readonly entities: Entities;
}

export interface Tag extends Position {
  readonly name: string;
  readonly attributes: Record<string, string>;
  /** Whether a name in it has a namespace prefix or declares one. */
  readonly usesNamespaces: boolean;
}

/** Throws a `Refusal` at the first place where the text is not XML. */
export function checkWellFormed(source: SourceText): Outline {
  return new Scanner(source).scan();
}

class Scanner {
  private readonly refuse: Refuse = (offset, message, remedy, code = 'malformed-xml') => {
    throw new Refusal(code, this.source.positionAt(offset), message, remedy);
  };
  private readonly text: string;
  private readonly entities = new Entities(this.refuse);
  private readonly tags: Tag[] = [];
  private readonly open: Tag[] = [];
  private readonly instructions: Outline['instructions'][number][] = [];
  private at = 0;
  private body = '';
  /** Whether the document has had any text so far. */
  private hasText = false;

  constructor(private readonly source: SourceText) {
    this.text = source.text;
  }

  scan(): Outline {
    const { text, tags, open } = this;
    const forbidden = text.search(syntax.FORBIDDEN);
    if (forbidden >= 0) {
      const code = text.charCodeAt(forbidden).toString(16).padStart(4, '0');
      this.refuse(
        forbidden,
        `XML does not allow the character U+${code.toUpperCase()}.`,
        'Remove it, and save the file as plain text.',
      );
    }
    while (this.readText()) {
      const next = text[this.at + 1];
      if (next === '/') this.readEndTag();
      else if (next === '?') this.readInstruction();
      else if (next !== '!') this.readStartTag();
      else if (text.startsWith('<!--', this.at)) this.readComment();
      else if (text.startsWith('<![CDATA[', this.at) && open.length > 0) this.readCdata();
      else this.readDoctype();
    }
    const unclosed = open.at(-1);
    if (unclosed) {
      throw new Refusal('malformed-xml', unclosed, `<${unclosed.name}> is never closed.`, `Add </${unclosed.name}>.`);
    }
    if (tags.length === 0)
      this.refuse(0, 'The file holds no XML element.', 'Write its root element, or delete the file.');
    return { body: this.body, tags, instructions: this.instructions, entities: this.entities };
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = syntax.matchAt(pattern, this.text, this.at);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const matches = pattern.test(this.text);
    if (matches) this.at = pattern.lastIndex;
    return matches;
  }

  /** Moves to the next `<`, and says whether there is one. */
  private readText(): boolean {
    const blank = this.at;
    this.skip(syntax.BLANK);
    const start = this.at;
    const found = this.text.indexOf('<', start);
    this.at = found < 0 ? this.text.length : found;
    if (this.at > start) {
      const run = this.text.slice(start, this.at);
      if (this.open.length === 0)
        this.refuse(start, `${quote(run.trim())} stands outside the root element.`, 'Remove it, or make it a comment.');
      if (run.includes(']]>'))
        this.refuse(start + run.indexOf(']]>'), '"]]>" may not stand in text.', 'Write it as ]]&gt;.');
      this.entities.check(run, start);
      this.hasText = true;
    }
    // Most blanks only indent tags. Beside a comment or a CDATA section, they may be part of some text.
    const next = this.text[this.at + 1];
    if (this.open.length > 0 && (this.hasText || next === '!' || next === '?'))
      this.body += this.text.slice(blank, this.at);
    return found >= 0;
  }

  private readStartTag(): void {
    const start = this.at;
    if (!this.skip(syntax.START_TAG))
      this.refuse(start, 'A "<" starts no element.', 'Put a name right after it, or write it as &lt;.');
    const name = this.text.slice(start + 1, this.at);
    if (this.open.length === 0 && this.tags.length > 0)
      this.refuse(
        start,
        `<${name}> comes after the root element has ended.`,
        `Move it inside <${this.tags[0]!.name}>.`,
      );
    if (this.open.length >= LIMITS.nestingDepth) {
      this.refuse(
        start,
        `Elements are nested past the limit of ${LIMITS.nestingDepth} levels.`,
        'Nest them less deeply.',
        'limit-exceeded',
      );
    }
    if (this.tags.length >= LIMITS.elements)
      this.refuse(
        start,
        `The file has more than the limit of ${LIMITS.elements} elements.`,
        'Split the bundle.',
        'limit-exceeded',
      );
    const attributes: Record<string, string> = {};
    let usesNamespaces = name.includes(':');
    for (let count = 1, from = this.at; this.skip(syntax.ATTRIBUTE); count++, from = this.at) {
      if (count > LIMITS.attributes)
        this.refuse(
          start,
          `<${name}> has more than the limit of ${LIMITS.attributes} attributes.`,
          'Use child elements.',
          'limit-exceeded',
        );
      const key = this.readAttribute(from, name, attributes);
      usesNamespaces ||= key === 'xmlns' || key.includes(':');
    }
    if (!this.skip(syntax.TAG_END)) this.explainTag(name);
    const { line, column } = this.source.positionAt(start);
    const tag = { name, attributes, usesNamespaces, line, column };
    this.tags.push(tag);
    const isEmpty = this.text[this.at - 2] === '/';
    if (!isEmpty) this.open.push(tag);
    this.body += isEmpty ? '<e/>' : '<e>';
  }

  /**
   * Reads the attribute that was just skipped. Cutting it up by hand makes far less garbage than a regular expression's
   * match would.
   */
  private readAttribute(from: number, tag: string, attributes: Record<string, string>): string {
    const { text, at } = this;
    while (text.charCodeAt(from) <= 0x20) from++;
    const equals = text.indexOf('=', from);
    const key = text.slice(from, equals).trimEnd();
    if (Object.hasOwn(attributes, key))
      this.refuse(from, `<${tag}> has the attribute "${key}" twice.`, 'Remove one of them.');
    const opening = text.indexOf(text[at - 1]!, equals) + 1;
    const value = text.slice(opening, at - 1);
    if (value.includes('&')) this.entities.check(value, opening);
    setAttribute(attributes, key, this.entities.decode(value, true));
    return key;
  }

  private explainTag(name: string): never {
    const [, space = '', key, equals, mark] = this.take(syntax.BROKEN_ATTRIBUTE)!;
    const at = this.at - (equals?.length ?? 0) - (key?.length ?? 0);
    if (this.source.text[at] === '\xa0') {
      this.refuse(at, `The tag <${name}> has a no-break space here.`, 'Type an ordinary space in its place.');
    }
    if (!key) this.refuse(at, `The tag <${name}> does not end properly.`, 'End it with ">" or "/>".');
    if (!space)
      this.refuse(
        at,
        `<${name}> has no space before "${key}".`,
        'Add one, or close the quotes of the attribute before.',
      );
    if (!mark) this.refuse(at, `The attribute "${key}" has no value in straight quotes.`, `Write ${key}="…".`);
    return this.refuse(
      at,
      `The value of "${key}" is not closed, or holds a "<".`,
      `End it with ${mark}, and write "<" as &lt;.`,
    );
  }

  private readEndTag(): void {
    const start = this.at;
    const name =
      this.take(syntax.END_TAG)?.[1] ?? this.refuse(start, 'This end tag is not complete.', 'Write it as </name>.');
    const tag = this.open.pop() ?? this.refuse(start, `</${name}> closes nothing.`, 'Remove it.');
    if (tag.name !== name) {
      const remedy = `Close <${tag.name}> with </${tag.name}>, or end its tag with "/>".`;
      this.refuse(start, `</${name}> stands where <${tag.name}> of line ${tag.line} is still open.`, remedy);
    }
    this.body += '</e>';
  }

  private readCdata(): void {
    const start = this.at;
    this.skipPast(']]>', 9, 'CDATA section');
    this.body += this.text.slice(start, this.at);
    this.hasText = true;
  }

  private readComment(): void {
    const start = this.at;
    this.skipPast('-->', 4, 'comment');
    const dashes = this.text.indexOf('--', start + 4);
    if (dashes < this.at - 3) this.refuse(dashes, 'A comment may not hold "--".', 'Put a space between the hyphens.');
  }

  private readInstruction(): void {
    const start = this.at;
    const target =
      syntax.matchAt(syntax.INSTRUCTION, this.text, start)?.[1] ??
      this.refuse(start, '"<?" starts no instruction.', 'Put a name right after it.');
    this.skipPast('?>', 2, 'instruction');
    if (target.toLowerCase() === 'xml' && this.text.search(/\S/) < start) {
      this.refuse(start, 'The XML declaration is not the first thing in the file.', 'Move it to the top.');
    }
    if (this.tags.length === 0)
      this.instructions.push({ target, data: this.text.slice(start + 2 + target.length, this.at - 2).trimStart() });
  }

  private readDoctype(): void {
    const malformed = (): never =>
      this.refuse(
        this.at,
        'This declaration is malformed or misplaced.',
        'Write a comment as <!-- … -->, and a DOCTYPE before the root element.',
      );
    const opening = (this.tags.length === 0 && this.take(syntax.DOCTYPE)) || malformed();
    if (opening[1] === '>') return;
    while (!this.skip(syntax.DOCTYPE_END)) {
      const entity = syntax.matchAt(syntax.ENTITY, this.text, this.at);
      if (entity) this.entities.declare(entity[1]!, entity[2]?.slice(1, -1));
      if (this.text.startsWith('<!--', this.at)) this.readComment();
      else if (this.text.startsWith('<?', this.at)) this.readInstruction();
      else if (!this.skip(syntax.DECLARATION)) malformed();
    }
  }

  private skipPast(closing: string, openingLength: number, what: string): void {
    const end = this.text.indexOf(closing, this.at + openingLength);
    if (end < 0) this.refuse(this.at, `This ${what} is never closed.`, `End it with "${closing}".`);
    this.at = end + closing.length;
  }
}
