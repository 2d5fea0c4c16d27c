/** A small library with state, subpaths and types, a bundle that exports it, and bundles that use it. */
import type { BundleSpec } from './bundles';

function library(version: string) {
  const exports = { '.': { types: './types/main.d.ts', default: './lib/main.js' }, './parts/*': './lib/parts/*.js' };
  return {
    'node_modules/@acme/kit/package.json': JSON.stringify({ name: '@acme/kit', version, type: 'module', exports }),
    'node_modules/@acme/kit/lib/main.js': `let count = 0; export const next = () => '${version} ' + ++count;`,
    'node_modules/@acme/kit/lib/parts/label.js': `import { next } from '../main.js'; export default () => next();`,
    'node_modules/@acme/kit/lib/parts/label.d.ts': 'export default function label(): string;',
    'node_modules/@acme/kit/types/main.d.ts': 'export function next(): string;',
  };
}

export function lending(version: string): BundleSpec {
  return { headers: { 'Export-Package': '@acme/kit' }, files: library(version) };
}

/** It has a library of its own that needs the kit, and so npm has given it a copy. */
export function borrowing(range: string): BundleSpec {
  const files = {
    ...library('0.0.1'),
    'node_modules/addon/package.json': '{ "name": "addon", "main": "index.js" }',
    'node_modules/addon/index.js': `exports.viaAddon = () => require('@acme/kit').next();`,
  };
  return { headers: { 'Import-Package': `@acme/kit;version="${range}"` }, files };
}
