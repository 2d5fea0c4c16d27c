import type { Located, Position, XmlElement } from '../../common/index';
import type { Scanner } from './scanner';
import { readText } from './text';

export const NAME: RegExp = /^[\p{L}_][\p{L}\p{M}\p{N}_.-]*(:[\p{L}_][\p{L}\p{M}\p{N}_.-]*)?/u;

/** Gives the URI that a prefix stands for. The prefix `''` is the default namespace. */
export type Prefixes = (prefix: string) => string | undefined;

interface StartTag extends Omit<XmlElement, 'children' | 'text'> {
  readonly prefixes: Prefixes;
}

/** Reads from `<` up to, but not including, the `>` or `/>`. */
export function readStartTag(scanner: Scanner, outer: Prefixes): StartTag {
  const { at } = scanner;
  const tag = (scanner.take(/^</) && scanner.take(NAME)) || scanner.fail('An element is expected here.', at);
  const written = readAttributes(scanner);
  const prefixes: Prefixes = (prefix) => written.get(prefix ? `xmlns:${prefix}` : 'xmlns')?.value ?? outer(prefix);
  const resolve = (qualified: string, where: Position): { uri: string; name: string } => {
    const [name = '', prefix = ''] = qualified.split(':').reverse();
    return {
      name,
      uri: prefixes(prefix) ?? scanner.fail(`No xmlns:${prefix} declares the prefix "${prefix}".`, where),
    };
  };

  const attributes = [...written]
    .filter(([key]) => !/^xmlns(:|$)/.test(key))
    .map(([key, attribute]) => {
      const { uri, name } = resolve(key, attribute.at);
      return [key === name ? name : `{${uri}}${name}`, attribute];
    });
  return { ...resolve(tag, at), tag, attributes: Object.fromEntries(attributes), at, prefixes };
}

function readAttributes(scanner: Scanner): Map<string, Located> {
  const attributes = new Map<string, Located>();
  while (scanner.take(/^\s+/)) {
    const { at } = scanner;
    const name = scanner.take(NAME);
    if (!name) break;
    if (attributes.has(name)) scanner.fail(`The attribute "${name}" is given twice.`, at);
    const quote = scanner.take(/^\s*=\s*["']/)?.at(-1) ?? scanner.fail(`"${name}" needs a value in quotes.`, at);
    const value = readText(scanner, quote === '"' ? /^[^"<&]+/ : /^[^'<&]+/);
    if (!scanner.take(/^["']/)) scanner.fail(`The value of "${name}" lacks its closing quote, or has a < in it.`, at);
    attributes.set(name, { value, at });
  }
  return attributes;
}
