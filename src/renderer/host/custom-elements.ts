/** A page can neither forget a custom element nor define it anew, so the new class of a reloaded bundle takes a new page. */
import type { Scope } from '../../host/scope';
import { intercept } from './callers';

export function watchCustomElements(renewPage: (reason: string) => void): void {
  const definers = new Map<unknown, WeakRef<Scope>>();
  const told = new WeakSet<Scope>();
  const isOutdated = (name: unknown): boolean => definers.has(name) && definers.get(name)?.deref()?.state !== 'open';
  intercept(customElements, 'define', ({ args: [name], proceed, callers }) => {
    const caller = callers().find(Boolean);
    if (!isOutdated(name)) {
      proceed();
      if (caller) definers.set(name, new WeakRef(caller));
    } else if (caller?.state === 'open' && !told.has(caller)) {
      told.add(caller);
      renewPage(`${caller.owner.id} defines <${String(name)}> again`);
    }
  });
  // A library that looks first must go on to define its element.
  intercept(customElements, 'get', ({ args: [name], proceed }) => (isOutdated(name) ? undefined : proceed()));
}
