/** ICU MessageFormat. The library is loaded when the first text needs it, which a plain text never does. */
import type { MessageFormatElement } from '@formatjs/icu-messageformat-parser';
import type { MessageValue } from '../../api';
import { once } from '../../util/once';

export type Values = Readonly<Record<string, MessageValue>>;
export type Formatter = (values: Values) => string;

// Texts are asked for synchronously, so `import()` would come too late. The build resolves this call for the window too.
declare const require: (name: string) => typeof import('intl-messageformat');
const library = once(() => require('intl-messageformat').IntlMessageFormat);

const SYNTAX = /[{}]|''/;
const SIMPLE_PLACEHOLDER = /\{(\w+)\}/g;
/** A doubled apostrophe, a quoted sign such as `'{'`, or else a lone apostrophe. */
const APOSTROPHES = /''|'[{}#]+'|'/g;
/** The library's numbers for plain text, and for an element such as `{name}`. */
const LITERAL = 0;
const ARGUMENT = 1;
/** A suffix for placeholders' names. No real name can have a space, so it cannot clash with one. */
const AS_TEXT = ' as text';

/**
 * Throws if the pattern is malformed. Angle brackets are text like any other, and so is a lone apostrophe. In plain ICU,
 * the one in the French `l'{name}` would turn the rest of the pattern into text.
 */
export function parsePattern(pattern: string): MessageFormatElement[] {
  const escaped = pattern.replace(APOSTROPHES, (found) => (found === "'" ? "''" : found));
  return new (library())(escaped, 'en', undefined, { ignoreTag: true }).getAst();
}

/** Whether a text has anything that could be malformed, or that needs a value. */
export function hasSyntax(pattern: string): boolean {
  return SYNTAX.test(pattern);
}

/** Throws if the pattern is malformed, and the formatter throws if a value is missing. */
export function compile(pattern: string, locale: string, pluralLocale: string): Formatter {
  if (!hasSyntax(pattern)) return () => pattern;
  const valueOf = (values: Values, name: string): string => {
    if (!Object.hasOwn(values, name)) throw new Error(`No value was given for {${name}}`);
    return toText(values[name]!, locale);
  };
  if (!/[{}']/.test(pattern.replace(SIMPLE_PLACEHOLDER, '')))
    return (values) => pattern.replace(SIMPLE_PLACEHOLDER, (_, name: string) => valueOf(values, name));

  // ICU writes a number in `{name}` as the locale does. The library does not, so it is handed such values as text.
  const elements = parsePattern(pattern);
  const simple = flatten(elements).flatMap((element) => ((element.type as number) === ARGUMENT ? [element] : []));
  const names = (simple as { value: string }[]).map((element) => {
    const name = element.value;
    element.value += AS_TEXT;
    return name;
  });
  const format = new (library())(elements, locale, undefined, {
    formatters: {
      getNumberFormat: (_, options) => intl('NumberFormat', locale, options),
      getDateTimeFormat: (_, options) => intl('DateTimeFormat', locale, options),
      getPluralRules: (_, options) => intl('PluralRules', pluralLocale, options),
    },
  });
  return (values) => {
    const given = names.filter((name) => Object.hasOwn(values, name));
    const texts = Object.fromEntries(given.map((name) => [name + AS_TEXT, valueOf(values, name)]));
    return format.format({ ...values, ...texts }) as string;
  };
}

/** The elements, with those in every branch of a `plural` or a `select`. */
export function flatten(elements: readonly MessageFormatElement[]): MessageFormatElement[] {
  return elements.flatMap((element) => [
    element,
    ...('options' in element ? Object.values(element.options).flatMap(({ value }) => flatten(value)) : []),
  ]);
}

/**
 * Whether some values would make `text` of the pattern. One without words of its own, such as `{a}: {b}`, could make
 * anything, and does not count. Throws if the pattern is malformed.
 */
export function canProduce(pattern: string, text: string): boolean {
  if (!hasSyntax(pattern)) return pattern === text;
  const toSource = (elements: readonly MessageFormatElement[]): string =>
    elements
      .map((element) => {
        if ('options' in element)
          return `(?:${Object.values(element.options)
            .map(({ value }) => toSource(value))
            .join('|')})`;
        return (element.type as number) === LITERAL && 'value' in element
          ? element.value.replace(/[^\w\s]/g, '\\$&')
          : '.*';
      })
      .join('');
  const source = toSource(parsePattern(pattern));
  return /\p{L}/u.test(source) && new RegExp(`^${source}$`, 's').test(text);
}

function toText(value: MessageValue, locale: string): string {
  if (typeof value === 'number') return intl('NumberFormat', locale).format(value);
  if (value instanceof Date)
    return intl('DateTimeFormat', locale, { dateStyle: 'medium', timeStyle: 'short' }).format(value);
  return String(value);
}

const made = new Map<string, unknown>();

/** Making one of these costs a hundred times as much as using it. */
function intl<Kind extends 'NumberFormat' | 'DateTimeFormat' | 'PluralRules'>(
  kind: Kind,
  locale: string,
  options?: object,
): InstanceType<(typeof Intl)[Kind]> {
  const key = JSON.stringify([kind, locale, options]);
  if (!made.has(key)) made.set(key, Reflect.construct(Intl[kind], [locale, options]));
  return made.get(key) as never;
}
