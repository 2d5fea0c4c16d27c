import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from './bundles';

/** The code blocks of one section of the manual, so that a test runs what a reader would copy. */
export function examplesIn(page: string, heading: string) {
  return blocksIn(page, heading).map(({ code }) => code);
}

/** A block has a `file` if the sentence before it ends like this: write `main/Count.ts`: */
export function blocksIn(page: string, heading: string) {
  const text = readFileSync(join(REPOSITORY, 'docs', page), 'utf8').replaceAll('\r\n', '\n');
  const section = `\n${text}`.split(/\n#{1,2} /).find((part) => part.startsWith(`${heading}\n`));
  if (!section) throw new Error(`docs/${page} has no section "${heading}"`);
  const blocks = section.matchAll(/(?:[Ww]rite\s`([^`]+)`:\n\n)?^```(\w*)\n(.*?)^```/gms);
  return Array.from(blocks, ([, file, language, code]) => ({ file, language, code }));
}
