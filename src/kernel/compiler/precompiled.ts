/**
 * The programs that `penumbra package` compiles ahead, so that a product's first launch needs no compiler. A program
 * names files by their whole paths. It is stored with placeholders for those, since the app may be installed anywhere,
 * and on another system than it was made on.
 */
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { hashOf } from '../../node-host/hash';
import { isInside } from '../paths';
import { named } from './emit';
import { type Job, pathIn } from './job';
import { LIBRARIES, type Program } from './program';

/** The folders that a program can name. */
export interface Places {
  readonly app: string;
  /** Where code that is compiled while it runs is kept. */
  readonly cache: string;
}

type Key = Pick<Job, 'root' | 'path' | 'side'>;

/** Matches the rest of a path inside JSON, up to the next quote. */
const REST = String.raw`([^"]*?)(?=\\*")`;
/**
 * The backslashes before the opening quote show how many times the path has been quoted. The next quote does not, since
 * it may be part of a name in a source map.
 */
const PLACEHOLDER = new RegExp(String.raw`"<penumbra:(app|cache)>(?<=(\\*)"<penumbra:\w+>)${REST}`, 'g');

/** Nothing, unless the program was shipped and its files are as they were. */
export function readPrecompiled(places: Places, key: Key): Program | undefined {
  if (!isInside(places.app, key.root)) return undefined;
  try {
    const text = readFileSync(fileFor(places, key), 'utf8').replace(
      PLACEHOLDER,
      (_, place: keyof Places, backslashes: string, rest: string) =>
        `"${quoted(places[place] + withSeparators(rest), backslashes.length)}`,
    );
    const { digest, program } = JSON.parse(text) as { digest: string; program: Program };
    return digest === digestOf(program) ? { ...program, ...named(program.script, program.map) } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Stores a program with placeholders for its paths. Both places have to lie in one temporary folder. If the program
 * names that folder in any other way, as in a URL, it is not stored, and the app compiles it later.
 */
export function writePrecompiled(places: Places, key: Key, program: Program): void {
  let text = JSON.stringify({ digest: digestOf(program), program: { ...program, name: '' } });
  for (const place of ['app', 'cache'] as const) {
    const steps = places[place]
      .split(sep)
      .map((step) => step.replace(/[^\w]/g, (sign) => `[${sign.replace(/[\]^]/, '\\$&')}]`));
    const pattern = new RegExp(`"${steps.join(String.raw`(?:/|\\+)`)}${REST}`, 'g');
    text = text.replace(pattern, (_, rest: string) => `"<penumbra:${place}>${rest.replace(/\\+/g, '/')}`);
  }
  if (text.includes(basename(dirname(places.app)))) return;
  const file = fileFor(places, key);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

function fileFor({ app }: Places, { root, path, side }: Key): string {
  return join(app, 'compiled', hashOf([JSON.stringify([pathIn(app, root), path, side])]));
}

/**
 * Hashes the content of the inputs, because installing the app changes the files' times. For libraries, which have too
 * many files to read, only the sizes count.
 */
function digestOf({ inputs }: Program): string {
  return hashOf(inputs.map((file) => (file.includes('node_modules') ? `${statSync(file).size}` : readFileSync(file))));
}

/** In a library's id, what follows `LIBRARIES` is a specifier, which has slashes on every system. */
function withSeparators(path: string): string {
  const [file = '', ...specifier] = path.split(`${LIBRARIES}/`);
  return [file.replaceAll('/', sep), ...specifier].join(`${LIBRARIES}/`);
}

function quoted(text: string, backslashes: number): string {
  const once = JSON.stringify(text).slice(1, -1);
  return backslashes === 0 ? once : quoted(once, backslashes >> 1);
}
