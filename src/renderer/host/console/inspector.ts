/** Node's own `util.inspect`, which is evaluated only when a value first needs it. */
import type * as Library from 'node-inspect-extracted';

export type Inspector = typeof Library & { getStringWidth(text: string): number };
type Describe = (value: never, inspect: (value: unknown) => string) => string;

declare const require: (name: string) => unknown;

// The development server has no `require`.
const preloaded = import.meta.env.DEV ? await import('node-inspect-extracted') : undefined;
let loaded: Inspector | undefined;

/** The browser's objects keep their state behind getters, so they would all be printed as empty. */
const BROWSER_CLASSES: Readonly<Record<string, Describe>> = {
  AbortSignal: properties('aborted'),
  Blob: properties('name', 'size', 'type'),
  DOMRectReadOnly: properties('x', 'y', 'width', 'height'),
  Event: properties('type', 'target', 'key', 'clientX', 'clientY', 'detail', 'data'),
  Node: properties('nodeValue'),
  Request: properties('method', 'url', 'headers'),
  Response: properties('status', 'statusText', 'url', 'headers'),
  FormData: entries,
  Headers: entries,
  URLSearchParams: entries,
  Element: ({ localName, attributes }: Element) =>
    `<${[localName, ...Array.from(attributes, ({ name, value }) => `${name}=${JSON.stringify(value)}`)].join(' ')}>`,
  // A page cannot tell how a promise stands, and the library would call each one pending.
  Promise: () => 'Promise { <unknown> }',
};

export function inspector(): Inspector {
  if (!loaded) {
    loaded = (preloaded ? Reflect.get(preloaded, 'default') : require('node-inspect-extracted')) as Inspector;
    if (typeof document === 'object') teachBrowserClasses(loaded);
  }
  return loaded;
}

function teachBrowserClasses({ inspect }: Inspector): void {
  for (const [name, describe] of Object.entries(BROWSER_CLASSES)) {
    function custom(this: never, depth: number | null): string {
      if (depth !== null && depth < 0) return `[${nameOf(this)}]`;
      return describe(this, (value) => inspect(value, { depth: depth === null ? null : depth - 1 }));
    }
    const { prototype } = Reflect.get(globalThis, name) as { prototype: object };
    Object.defineProperty(prototype, inspect.custom, { value: custom, configurable: true, writable: true });
  }
}

function properties(...names: string[]): Describe {
  return (object: Record<string, unknown>, inspect) =>
    braced(
      object,
      names.filter((name) => name in object).map((name) => `${name}: ${inspect(object[name])}`),
    );
}

function entries(object: Iterable<[string, unknown]>, inspect: (value: unknown) => string): string {
  return braced(
    object,
    Array.from(object, ([key, value]) => `${inspect(key)} => ${inspect(value)}`),
  );
}

function braced(object: object, members: readonly string[]): string {
  return `${nameOf(object)} {${members.length > 0 ? ` ${members.join(', ')} ` : ''}}`;
}

function nameOf(object: object): string {
  return object.constructor.name;
}
