/** Finds the libraries of which the window's code takes only some names, so that the rest need not be compiled. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { libraryOf } from '../../util/specifiers';
import { decodeText } from '../descriptors/text';
import type { Project } from './job';
import { CODE, listing, TYPE_IMPORT } from './scan';

/** By specifier. Some of the names may be types. */
export type Picks = ReadonlyMap<string, readonly string[]>;

const BY_NAME = /\b(?:import|export)\b\s*(?:([\w$]+)[\s,]*)?(?:\{([\w$\s,]*)\}\s*)?\bfrom\s*['"](.*?)['"]/g;
const JSX_SOURCE = /@jsxImportSource\s+([^\s*]+)/g;

/**
 * Missing a name would break the code, so a specifier is included only if every import of it is a plain list of names.
 */
export function findPicks({ root, exported, typescript }: Project, specifiers: readonly string[]): Picks {
  const text = readCode(root);
  const forJsx = [typescript.jsxImportSource ?? '', ...Array.from(text.matchAll(JSX_SOURCE), ([, name = '']) => name)];
  const usedUnseen = new Set([...exported, ...forJsx].map(libraryOf));
  const lists = [...text.matchAll(BY_NAME)];
  return new Map(
    specifiers.flatMap((specifier): [string, string[]][] => {
      const own = lists.filter((list) => list[3] === specifier);
      const mentions = [...`'"\``].reduce((sum, quote) => sum + text.split(quote + specifier + quote).length - 1, 0);
      if (own.length === 0 || own.length < mentions || usedUnseen.has(libraryOf(specifier))) return [];
      return [[specifier, [...new Set(own.flatMap(namesIn))].sort()]];
    }),
  );
}

function namesIn([, standard, list = '']: RegExpMatchArray): string[] {
  const names = list.split(',').flatMap((item) => /^\s*(?:type\s+(?!as\s))?([\w$]+)/.exec(item)?.[1] ?? []);
  return standard ? ['default', ...names] : names;
}

/** The text of all the files that the window's code can import. Empty if they cannot all be read. */
function readCode(root: string): string {
  try {
    const files = codeBelow(root, [join(root, 'main'), join(root, 'node_modules')]) ?? [];
    return files.map((file) => decodeText(readFileSync(file)).replace(TYPE_IMPORT, '')).join(';');
  } catch {
    return '';
  }
}

/** Nothing if there is more code than is worth reading: behind a link to a folder, or in a further node_modules. */
function codeBelow(folder: string, skipped: readonly string[]): string[] | undefined {
  const files: string[] = [];
  for (const entry of listing(folder)) {
    const path = join(folder, entry.name);
    if (entry.name === '.git' || skipped.includes(path)) continue;
    const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
    if (target?.isDirectory()) {
      const inner = target === entry && entry.name !== 'node_modules' && codeBelow(path, skipped);
      if (!inner) return undefined;
      files.push(...inner);
    } else if (target?.isFile() && CODE.test(path)) files.push(path);
  }
  return files;
}
