/**
 * Finds out which bundle is calling one of the browser's functions. Libraries reach those functions in too many ways
 * for each bundle to be given its own.
 */
import type { Scope } from '../../host/scope';

export type Method = (this: never, ...args: never[]) => unknown;

const FRAME = /[\w-]+:\/\/[^\s()]+?(?=:\d+:\d+)/g;

const scripts = new Map<string, WeakRef<Scope>>();
const collected = new FinalizationRegistry<string>((url) => scripts.get(url)?.deref() ?? scripts.delete(url));

export function attributeScript(url: string, scope: Scope): void {
  scripts.set(url, new WeakRef(scope));
  collected.register(scope, url);
}

/** For each frame that led to the running call of `callee`, innermost first: its bundle, or nothing for our own code. */
export function callersOf(callee: Method): (Scope | undefined)[] {
  const trace = { stack: '' };
  Reflect.apply(Reflect.get(Error, 'captureStackTrace'), Error, [trace, callee]);
  return Array.from(String(trace.stack).matchAll(FRAME), ([url]) => scripts.get(url)?.deref());
}

/** One call of a watched function. */
export interface Call<Target> {
  readonly target: Target;
  readonly args: readonly unknown[];
  proceed(): unknown;
  callers(): (Scope | undefined)[];
}

/** Has `handle` answer each call of a method, a constructor or a setter. */
export function intercept<Target>(holder: object, name: string, handle: (call: Call<Target>) => unknown): void {
  const apply = (original: Method, target: Target, args: unknown[]): unknown =>
    handle({ target, args, proceed: () => Reflect.apply(original, target, args), callers: () => callersOf(apply) });
  const construct = (original: Method, args: unknown[], derived: Method): object =>
    handle({
      target: holder as Target,
      args,
      proceed: () => Reflect.construct(original, args, derived),
      callers: () => callersOf(construct),
    }) as object;
  const traps = { apply, construct } as ProxyHandler<Method>;
  const { set } = Object.getOwnPropertyDescriptor(holder, name) ?? {};
  if (set) return void Object.defineProperty(holder, name, { set: new Proxy(set, traps as object) });
  const original = Reflect.get(holder, name) as Method;
  const value = new Proxy(original, traps);
  Object.defineProperty(holder, name, { value, writable: true, configurable: true });
  if (original.prototype?.constructor === original) original.prototype.constructor = value;
}
