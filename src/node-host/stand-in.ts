import type { Scope } from '../host/scope';

/** Gives what a bundle gets in place of one member of a module. */
export type Replacer = (original: never, scope: Scope) => unknown;

const standIns = new WeakMap<Scope, WeakMap<object, object>>();

/** A module as one bundle sees it. It is a proxy and no copy, since libraries patch Node's modules and expect each other to see it. */
export function standIn(module: object, scope: Scope, replacers: Readonly<Record<string, Replacer>>): object {
  const made = standIns.get(scope) ?? new WeakMap<object, object>();
  standIns.set(scope, made);
  const replaced = new Map<string, { original: unknown; own: unknown }>();
  const get = (_module: object, key: string | symbol): unknown => {
    const original: unknown = Reflect.get(module, key);
    if (typeof key !== 'string' || !Object.hasOwn(replacers, key) || !original) return original;
    if (replaced.get(key)?.original !== original) {
      replaced.set(key, { original, own: replacers[key]?.(original as never, scope) });
    }
    return replaced.get(key)?.own;
  };
  const proxy =
    made.get(module) ??
    new Proxy(module, {
      get,
      // A library that undoes its patch assigns the stand-in that it was given, and not the original.
      set: (_module, key, value) => {
        const known = replaced.get(key as string);
        return Reflect.set(module, key, known && known.own === value ? known.original : value);
      },
      getOwnPropertyDescriptor: (_module, key) => {
        const found = Reflect.getOwnPropertyDescriptor(module, key);
        if (!found?.configurable || !Object.hasOwn(replacers, key)) return found;
        return { configurable: true, enumerable: found.enumerable, writable: true, value: get(module, key) };
      },
    });
  made.set(module, proxy);
  return proxy;
}
