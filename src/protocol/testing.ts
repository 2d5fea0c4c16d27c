/** How a window test reaches the API. */

/** A window test sets the environment variable of this name, and reads the main process's global of this name. */
export const TESTED_API = 'PENUMBRA_TESTED_API';

/** Called as soon as the window has been made, which is before a test can ask. */
export function lendToTest(api: Promise<object>): void {
  Reflect.set(globalThis, TESTED_API, api);
}
