import { TYPE } from '@formatjs/icu-messageformat-parser';
import { flatten, hasSyntax, parsePattern } from '../../protocol/messages/icu';
import { messageOf } from '../../util/errors';

/** The TypeScript type of each placeholder's value, by the placeholder's name. */
export type Placeholders = ReadonlyMap<string, string>;

const ANY_VALUE = 'MessageValue';
const VALUE_TYPES: Partial<Record<TYPE, string>> = {
  [TYPE.argument]: ANY_VALUE,
  [TYPE.number]: 'number',
  [TYPE.plural]: 'number',
  [TYPE.date]: 'Date | number',
  [TYPE.time]: 'Date | number',
  [TYPE.select]: 'string | boolean',
};

/** For a malformed text, gives the reason in words. */
export function placeholdersOf(pattern: string): Placeholders | string {
  const found = new Map<string, string>();
  try {
    for (const element of hasSyntax(pattern) ? flatten(parsePattern(pattern)) : []) {
      const type = VALUE_TYPES[element.type];
      if (type && 'value' in element && (type !== ANY_VALUE || !found.has(element.value)))
        found.set(element.value, type);
    }
    return found;
  } catch (error) {
    return messageOf(error).toLowerCase().replaceAll('_', ' ');
  }
}
