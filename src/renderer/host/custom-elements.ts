/**
 * A page can neither remove a custom element's definition nor replace it. So the browser is given a stand-in class for
 * each of a bundle's elements. The stand-in makes instances of whichever class was defined last.
 */
import type { Scope } from '../../host/scope';
import { intercept } from './callers';

const CALLBACKS = [
  'adoptedCallback',
  'attributeChangedCallback',
  'connectedCallback',
  'disconnectedCallback',
  'formAssociatedCallback',
  'formDisabledCallback',
  'formResetCallback',
  'formStateRestoreCallback',
];

type Callback = (...args: unknown[]) => void;

interface Definition {
  readonly standIn: CustomElementConstructor;
  /** What the browser reads once, as JSON. */
  readonly traits: string;
  readonly current: CustomElementConstructor;
  readonly definer: Scope;
}

const definitions = new Map<unknown, Definition>();
const standIns = new WeakMap<object, CustomElementConstructor>();

export function watchCustomElements(renewPage: (reason: string) => void): void {
  intercept(customElements, 'define', ({ args, proceed, callers }) => {
    const [name, current, options] = args as Parameters<CustomElementRegistry['define']>;
    const definer = callers().find(Boolean);
    const known = definitions.get(name);
    if (!definer || typeof current !== 'function' || known?.definer.state === 'open') return proceed();
    const traits = traitsOf(current);
    const standIn = known?.standIn ?? (options?.extends ? current : standInFor(name, traits));
    standIns.set(current, standIn);
    definitions.set(name, { standIn, traits: known?.traits ?? JSON.stringify(traits), current, definer });
    if (known && (options?.extends || known.traits !== JSON.stringify(traits))) {
      renewPage(`${definer.owner.id} has changed <${name}>`);
    }
    try {
      if (!known) CustomElementRegistry.prototype.define.call(customElements, name, standIn, options);
    } catch (error) {
      definitions.delete(name);
      throw error;
    }
    return undefined;
  });
  intercept(customElements, 'get', ({ args: [name], proceed }) => {
    const known = definitions.get(name);
    if (!known) return proceed();
    return known.definer.state === 'open' ? known.current : undefined;
  });
  intercept(customElements, 'whenDefined', async ({ args: [name], proceed }) => {
    const defined = await proceed();
    return definitions.get(name)?.current ?? defined;
  });
  // The browser lets only a registered class call `HTMLElement`. So the call is made in the name of the stand-in.
  window.HTMLElement = HTMLElement.prototype.constructor = new Proxy(HTMLElement, {
    construct: (base, args, derived) =>
      Object.setPrototypeOf(Reflect.construct(base, args, standIns.get(derived) ?? derived), derived.prototype),
  });
}

function traitsOf(element: CustomElementConstructor): object {
  const read = (name: string): string[] => [...(Reflect.get(element, name) ?? [])];
  return {
    observedAttributes: read('observedAttributes'),
    disabledFeatures: read('disabledFeatures'),
    formAssociated: Boolean(Reflect.get(element, 'formAssociated')),
  };
}

function standInFor(name: string, traits: object): CustomElementConstructor {
  function StandIn(): HTMLElement {
    return new (definitions.get(name) as Definition).current();
  }
  for (const callback of CALLBACKS) {
    StandIn.prototype[callback] = function (this: Record<string, Callback | undefined>, ...args: unknown[]): void {
      this[callback]?.(...args);
    };
  }
  return Object.assign(StandIn, traits) as unknown as CustomElementConstructor;
}
