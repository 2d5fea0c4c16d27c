/** Sends Node's `fetch` through the user's proxy. */
import type { FindProxy } from './dispatch';

export type { FindProxy };
export { proxyFromChromium, proxyFromEnvironment } from './settings';

/** Holds for every `fetch` in this process from now on. Node's HTTP client is not loaded until the first. */
export function routeFetch(findProxy: FindProxy): void {
  const direct = globalThis.fetch;
  let routed: Promise<void> | undefined;
  globalThis.fetch = async function fetch(input, init) {
    await (routed ??= import('./dispatch').then(({ routeRequests }) => routeRequests(findProxy)));
    return direct(input, init);
  };
}
