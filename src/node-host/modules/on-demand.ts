/** Compiles the files that are found only while a bundle runs: its libraries, and what it names by a computed path. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../hash';
import { readPatiently } from '../locks';
import { withEsbuildSync } from './esbuild';
import type { Settings } from './settings';
import { loaderFor, type Source, translateSync, type Translation } from './translate';
import { FORMAT, REROUTED, wrap } from './wrapper';

const REWRITTEN = new RegExp(
  String.raw`\b(${Object.keys(REROUTED.main).join('|').replaceAll('.', '\\.')})\b|^(?!\s*(\*|//)).*?(?<![\w.$])import\s*\(`,
  'm',
);

/**
 * Plain CommonJS runs without being compiled. Only when the engine has parsed the file is it certain that it is not an
 * ES module.
 */
export function takeAsItIs(file: string, text: string): Translation | undefined {
  const isPlain = /^jsx?$/.test(loaderFor(file) ?? 'js') && !REWRITTEN.test(text);
  return isPlain ? { code: wrap('main', 'script', text) } : undefined;
}

export function compileNow({ cache, typescript }: Settings, file: string, isNodeModule: boolean): Translation {
  const loader = loaderFor(file) ?? 'js';
  const contents = loader === 'dataurl' ? readPatiently(file) : readText(file);
  const source: Source = { file, contents, loader, side: 'main', typescript, isNodeModule };
  const entry = join(cache, hashOf([FORMAT, JSON.stringify({ ...source, contents: '' }), contents]));
  try {
    const [digest, json = ''] = readFileSync(entry, 'utf8').split('\n');
    if (digest === hashOf([json])) return JSON.parse(json) as Translation;
  } catch {
    // It has not been compiled yet.
  }
  const translation = withEsbuildSync((esbuild) => translateSync(esbuild, source));
  try {
    const json = JSON.stringify(translation);
    mkdirSync(cache, { recursive: true });
    writeFileSync(entry, `${hashOf([json])}\n${json}`);
  } catch {
    // A cache that cannot be written only costs time.
  }
  return translation;
}

/** In UTF-8, or in the UTF-16 that a byte-order mark announces. */
export function readText(file: string): string {
  const bytes = readPatiently(file);
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
}
