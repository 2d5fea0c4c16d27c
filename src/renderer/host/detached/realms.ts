/** Each window has DOM classes and timers of its own. This file hides those differences from bundles. */
import type { PageWindow } from '../windows';

/** All classes whose instances code commonly tests for descend from one of these. */
const BASES = ['EventTarget', 'Event', 'NodeList', 'StyleSheet', 'CSSRule', 'Blob'] as const;
const TIMERS = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] as const;

export function shareRealm(other: PageWindow): void {
  for (const each of [window, other]) {
    for (const name of BASES)
      Object.defineProperty(each[name], Symbol.hasInstance, { value: isInstance, configurable: true });
  }
  // Elements are created by the main window. They then outlive the other window, and can be a bundle's custom elements.
  other.document.createElement = adopting(other.document, document.createElement);
  other.document.createElementNS = adopting(other.document, document.createElementNS);
  Reflect.set(other, 'EditContext', Reflect.get(window, 'EditContext'));
  for (const name of TIMERS) Reflect.set(other, name, window[name].bind(window));
}

function adopting<Create extends (...args: never[]) => Element>(owner: Document, create: Create): Create {
  return ((...args) => owner.adoptNode(create.apply(document, args))) as Create;
}

/** The browser's own classes carry their names, which are the same in every window. */
function isInstance(this: { prototype: object }, value: unknown): boolean {
  if (Function.prototype[Symbol.hasInstance].call(this, value)) return true;
  const name = tagOf(this.prototype);
  if (!name || typeof value !== 'object' || value === null) return false;
  for (let at = Object.getPrototypeOf(value); at; at = Object.getPrototypeOf(at)) if (tagOf(at) === name) return true;
  return false;
}

function tagOf(prototype: object): unknown {
  return Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
}
