import type { ElementData, Position } from '../../protocol/contribution';
import type { SourceText } from './source-text';
import { ATTRIBUTE, matchAt, START_TAG } from './xml-syntax';

/** Any name is safe, even `__proto__`. */
export function setAttribute(attributes: Record<string, string>, name: string, value: string): void {
  if (name === '__proto__') Object.defineProperty(attributes, name, { value, enumerable: true, writable: true });
  else attributes[name] = value;
}

/** Any name is safe, even `constructor`. */
export function getAttribute({ attributes }: ElementData, name: string): string | undefined {
  return Object.hasOwn(attributes, name) ? attributes[name] : undefined;
}

/** Where an attribute stands in the start tag at `tag`. Without one of that name, the tag itself. */
export function locateAttribute(source: SourceText, tag: Position, name: string): Position {
  let at = source.offsetOf(tag);
  at += matchAt(START_TAG, source.text, at)?.[0].length ?? 0;
  for (let match; (match = matchAt(ATTRIBUTE, source.text, at)); at += match[0].length) {
    if (match[1] === name) return source.positionAt(at + match[0].indexOf(name));
  }
  return tag;
}
