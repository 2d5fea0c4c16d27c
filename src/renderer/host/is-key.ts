import type { KeyPress } from '../../api';
import { keysOf, parseKey } from '../../protocol/keys';
import { IS_MAC } from '../model/platform';

/** Whether a press is one of `keys`. It takes React's events too. */
export function isKey(event: KeyPress | { readonly nativeEvent: KeyPress }, ...keys: readonly string[]): boolean {
  const meanings = keysOf('nativeEvent' in event ? event.nativeEvent : event);
  return keys.some((text) => {
    const parsed = parseKey(text, IS_MAC);
    if ('fault' in parsed) throw new TypeError(`The key "${text}" cannot be used: ${parsed.fault}`);
    if (parsed.key.includes(' ')) throw new TypeError(`isKey() compares one press, and "${text}" has two strokes`);
    return meanings.includes(parsed.key);
  });
}
