/** The function around each compiled file, through which the file gets its bundle's own versions of some globals. */
import type { Side } from '../../protocol';

/** Change this whenever the same sources would compile to something else. */
export const FORMAT = '7';

/** The names under which compiled code reaches its bundle's globals, and its `FileContext`. */
export const GLOBALS = '__penumbra';
export const FILE = '__penumbra_file';

const TIMERS = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'console'];
const EVENTS = ['addEventListener', 'removeEventListener'];
const NODE_EVENTS = ['on', 'once', 'off', 'addListener', 'removeListener', 'prependListener', 'prependOnceListener'];

/** These are variables of the wrapper, so a function that is sent elsewhere as text still works there. */
const OWN: Readonly<Record<Side, readonly string[]>> = {
  main: [...TIMERS, 'setImmediate', 'clearImmediate'],
  renderer: [...TIMERS, ...EVENTS, 'requestAnimationFrame', 'cancelAnimationFrame', 'Worker'],
};

/** The expressions that esbuild replaces, each with what takes its place. */
export const REROUTED: Readonly<Record<Side, Readonly<Record<string, string>>>> = {
  main: {
    ...reroute(['globalThis.', 'global.'], OWN.main),
    ...reroute(['process.'], NODE_EVENTS, 'process.'),
  },
  renderer: {
    ...reroute(['globalThis.', 'window.', 'self.'], OWN.renderer),
    ...reroute(['document.', 'window.document.'], EVENTS, 'document.'),
  },
};

const OPENINGS = {
  script: 'function (exports, require, module) {',
  module: 'function* () { "use strict";',
  awaiting: 'async function* () { "use strict";',
};

/** Gives the text of a `Factory`. The code stays on its lines. */
export function wrap(side: Side, kind: keyof typeof OPENINGS, code: string): string {
  const variables = `{ ${OWN[side].join(', ')} } = ${GLOBALS}, { module, require, __filename, __dirname } = ${FILE}`;
  const head = `function (${GLOBALS}, ${FILE}) { var ${variables}, { exports } = module; return ${OPENINGS[kind]}`;
  return `${head}${code.replace(/^#!/, '//')}\n}; }`;
}

function reroute(holders: string[], names: readonly string[], prefix = ''): Record<string, string> {
  return Object.fromEntries(
    holders.flatMap((holder) => names.map((name) => [holder + name, `${GLOBALS}.${prefix}${name}`])),
  );
}
