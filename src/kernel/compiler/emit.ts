/** Turns the files of a program into one script of module definitions. */
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TransformOptions } from 'esbuild';
import type { Side } from '../../protocol';
import { hashOf } from './cache';
import type { Input } from './graph';
import type { Program } from './program';

/** The name under which a module reaches its bundle's own versions of some globals. */
export const GLOBALS = '__penumbra';

const TIMERS = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'console'];
const EVENTS = ['addEventListener', 'removeEventListener'];

/** Each expression that is rerouted, with its name among the bundle's own globals. */
const REROUTED: Readonly<Record<Side, [expression: string, name: string][]>> = {
  main: [
    ...reroute(['', 'globalThis.', 'global.'], [...TIMERS, 'setImmediate', 'clearImmediate']),
    ...reroute(['process.'], ['on', 'once', 'addListener'], 'process.'),
  ],
  renderer: [
    ...reroute(
      ['', 'globalThis.', 'window.', 'self.'],
      [...TIMERS, ...EVENTS, 'requestAnimationFrame', 'cancelAnimationFrame'],
    ),
    ...reroute(['document.', 'window.document.'], EVENTS, 'document.'),
  ],
};

function reroute(holders: string[], names: string[], prefix = ''): [string, string][] {
  return holders.flatMap((holder) => names.map((name): [string, string] => [holder + name, prefix + name]));
}

export interface CompiledModule {
  readonly id: string;
  readonly links: Readonly<Record<string, string | true>>;
  readonly code: string;
  /** ES modules are strict, and esbuild's CommonJS output does not say so. */
  readonly strict: boolean;
  readonly map?: string;
}

export function transformOptions(file: string, { loader }: Input, side: Side): TransformOptions {
  const isData = loader === 'dataurl' || loader === 'json' || loader === 'text';
  const constants = {
    'import.meta.url': pathToFileURL(file).href,
    'import.meta.filename': file,
    'import.meta.dirname': dirname(file),
    ...(side === 'main' ? { __filename: file, __dirname: dirname(file) } : { 'process.env.NODE_ENV': 'production' }),
  };
  return {
    loader,
    // With an .mjs name, esbuild would take each import for CommonJS, and lose the default export of an ES module.
    sourcefile: file.replace(/\.m([jt]s)$/i, '.$1'),
    format: 'cjs',
    target: side === 'main' ? 'node20' : 'chrome130',
    supported: { 'dynamic-import': false },
    jsx: 'automatic',
    sourcemap: isData ? false : 'external',
    sourcesContent: !file.includes('node_modules'),
    logLevel: 'silent',
    define: Object.fromEntries([
      ...REROUTED[side].map(([expression, name]) => [expression, `${GLOBALS}.${name}`]),
      ...Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
    ]),
  };
}

export function assemble(modules: readonly CompiledModule[]): Pick<Program, 'name' | 'script' | 'map'> {
  const sections: object[] = [];
  let body = '';
  let line = 1;
  for (const { id, links, code, map, strict } of modules) {
    // The inner function lets a module declare a `require` or `module` of its own.
    const head = `function (module, require, ${GLOBALS}) { var exports = module.exports; (function () {${strict ? ' "use strict";' : ''}`;
    const text = `${JSON.stringify(id)}: [${JSON.stringify(links)}, ${head}\n${code.replace(/^#!/, '//')}\n}).call(exports); }],\n`;
    if (map) sections.push({ offset: { line: line + 1, column: 0 }, map: { ...JSON.parse(map), sources: [id] } });
    body += text;
    line += text.split(/\r\n|[\n\r\u2028\u2029]/).length - 1;
  }
  const map = JSON.stringify({ version: 3, sections });
  const name = `bundle-${hashOf([body, map])}.js`;
  return { name, map, script: `penumbraDefine(${JSON.stringify(name)}, {\n${body}});\n` };
}
