import type { SchemaInfo } from '../../api';
import type { Schema } from './model';

const CHARACTERS: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'", nbsp: ' ' };
const BLOCK_TAG = /<\/?(p|br|ul|ol|dl|dt|dd|pre|h[1-6]|table|tr|div|blockquote)(\s[^<>]*)?\/?>/gi;
const INLINE_TAG = /<\/?(a|b|i|u|em|strong|code|samp|tt|var|span|font|li|td|th|sub|sup)(\s[^<>]*)?\/?>/gi;

export function describeSchema({ documentation, elements }: Schema): SchemaInfo {
  return {
    description: plainText(documentation),
    elements: Array.from(elements.values(), (element) => ({
      name: element.name,
      description: plainText(element.documentation),
      deprecated: element.deprecated,
      hasText: element.hasText,
      children: [...element.children.keys()],
      occurrences: Array.from(element.children, ([name, { min, max }]) => ({
        name,
        min,
        max: max === Infinity ? undefined : max,
      })),
      attributes: Array.from(element.attributes.values(), (attribute) => ({
        name: attribute.name,
        type: attribute.type,
        required: attribute.required,
        deprecated: attribute.deprecated,
        default: attribute.default,
        values: attribute.values,
        basedOn: attribute.basedOn,
        description: plainText(attribute.documentation),
      })),
    })),
  };
}

/** Documentation without its HTML and its indentation. A blank line separates paragraphs. */
export function plainText(documentation: string): string {
  return documentation
    .replace(/<li>/gi, '\n\n- ')
    .replace(BLOCK_TAG, '\n\n')
    .replace(INLINE_TAG, '')
    .replace(/&(lt|gt|amp|quot|apos|nbsp);/g, (_, name: string) => CHARACTERS[name]!)
    .replace(/\s+/g, (space) => (space.indexOf('\n') < space.lastIndexOf('\n') ? '\n\n' : ' '))
    .trim();
}
