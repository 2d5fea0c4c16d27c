/** The language of `when` and `checked`, such as `editor == com.acme.memo && selection.kind == row`. */

export type Condition =
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Condition[] }
  | { readonly kind: 'not'; readonly part: Condition }
  | Test;

/** Without a comparison, it asks whether the value is there and is not false, zero or empty. */
export interface Test {
  readonly kind: 'test';
  readonly name: string;
  readonly comparison?: { readonly operator: string; readonly value: string };
}

export type ParsedCondition = { readonly condition: Condition } | { readonly fault: string };

/** Gives the value of a name in the context. */
export type LookUp = (name: string) => unknown;

const MAX_LENGTH = 2000;
const TOKEN = /'[^']*'|"[^"]*"|&&|\|\||[=!<>]=|=~|[^\s()!<>=&|'"]+|\S/g;
const WORD = /^[^()!<>=&|'"]/;
const NAME = /^[\p{L}_][\p{L}\p{N}_-]*(\.[\p{L}\p{N}_-]+)*$/u;
const PLACEHOLDER = /\$\{([^{}]*)\}/g;
/** In XML an ampersand has to be escaped, so each of these has a word too. */
const SPELLINGS = { all: ['&&', 'and'], any: ['||', 'or'], not: ['!', 'not'] };
const KEYWORDS = Object.values(SPELLINGS).flat();

const COMPARISONS = new Map<string, (actual: unknown, value: string) => boolean>([
  ['==', (actual, value) => String(actual ?? false) === value],
  ['!=', (actual, value) => String(actual ?? false) !== value],
  ['<', (actual, value) => Number(actual) < Number(value)],
  ['<=', (actual, value) => Number(actual) <= Number(value)],
  ['>', (actual, value) => Number(actual) > Number(value)],
  ['>=', (actual, value) => Number(actual) >= Number(value)],
  ['=~', (actual, value) => typeof actual === 'string' && fits(actual.toLowerCase(), value.toLowerCase())],
]);

export function parseCondition(text: string): ParsedCondition {
  if (text.length > MAX_LENGTH) return { fault: `it is longer than ${MAX_LENGTH} characters` };
  try {
    return { condition: new Parser(text.match(TOKEN) ?? []).readAll() };
  } catch (error) {
    if (error instanceof SyntaxError) return { fault: error.message };
    throw error;
  }
}

/** An absent condition holds, and one that cannot be read does not. */
export function holds(text: string | undefined, lookUp: LookUp): boolean {
  if (!text) return true;
  const parsed = parseCondition(text);
  return 'condition' in parsed && evaluate(parsed.condition, lookUp);
}

/** What a condition asks about. Nothing, if it cannot be read. */
export function testsIn(text: string | undefined): Test[] {
  const gather = (condition: Condition): Test[] => {
    if (condition.kind === 'test') return [condition];
    return condition.kind === 'not' ? gather(condition.part) : condition.parts.flatMap(gather);
  };
  const parsed = text ? parseCondition(text) : undefined;
  return parsed && 'condition' in parsed ? gather(parsed.condition) : [];
}

/** Replaces each `${name}` in a label with its value. */
export function fillIn(label: string, lookUp: LookUp): string {
  return label.replace(PLACEHOLDER, (_whole, name: string) => String(lookUp(name.trim()) ?? ''));
}

export function placeholdersIn(label: string): string[] {
  return Array.from(label.matchAll(PLACEHOLDER), ([, name = '']) => name.trim());
}

function evaluate(condition: Condition, lookUp: LookUp): boolean {
  switch (condition.kind) {
    case 'all':
      return condition.parts.every((part) => evaluate(part, lookUp));
    case 'any':
      return condition.parts.some((part) => evaluate(part, lookUp));
    case 'not':
      return !evaluate(condition.part, lookUp);
    case 'test': {
      const { name, comparison } = condition;
      return comparison ? COMPARISONS.get(comparison.operator)!(lookUp(name), comparison.value) : Boolean(lookUp(name));
    }
  }
}

/** A star in the pattern stands for any text. */
function fits(text: string, pattern: string): boolean {
  const [first = '', ...pieces] = pattern.split('*');
  const last = pieces.pop();
  if (last === undefined) return text === first;
  let position = first.length;
  for (const piece of pieces) {
    const found = text.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return text.startsWith(first) && text.endsWith(last) && position <= text.length - last.length;
}

class Parser {
  private position = 0;

  constructor(private readonly tokens: readonly string[]) {}

  readAll(): Condition {
    const condition = this.readList('any');
    return this.position < this.tokens.length ? this.refuse('an operator such as == or &&') : condition;
  }

  private get next(): string {
    return this.tokens[this.position] ?? '';
  }

  private readList(kind: 'any' | 'all'): Condition {
    const parts: Condition[] = [];
    do parts.push(kind === 'any' ? this.readList('all') : this.readOperand());
    while (this.accept(...SPELLINGS[kind]));
    return { kind, parts };
  }

  private readOperand(): Condition {
    if (this.accept(...SPELLINGS.not)) return { kind: 'not', part: this.readOperand() };
    if (this.accept('(')) {
      const inner = this.readList('any');
      return this.accept(')') ? inner : this.refuse('a closing bracket');
    }
    const name = this.next;
    if (!NAME.test(name) || KEYWORDS.includes(name)) this.refuse('a name');
    this.position++;
    const operator = this.next;
    if (!this.accept(...COMPARISONS.keys())) return { kind: 'test', name };
    return { kind: 'test', name, comparison: { operator, value: this.readValue(/^[<>]/.test(operator)) } };
  }

  private readValue(isNumber: boolean): string {
    const token = this.next;
    const isQuoted = token.length > 1 && /^['"]/.test(token);
    if (!isQuoted && !WORD.test(token)) this.refuse('a value');
    if (isNumber && Number.isNaN(Number(token))) this.refuse('a number');
    this.position++;
    return isQuoted ? token.slice(1, -1) : token;
  }

  private accept(...allowed: readonly string[]): boolean {
    const isAllowed = allowed.includes(this.next);
    if (isAllowed) this.position++;
    return isAllowed;
  }

  private refuse(wanted: string): never {
    throw new SyntaxError(this.next ? `it has "${this.next}" where ${wanted} belongs` : `it ends without ${wanted}`);
  }
}
