import { posix } from 'node:path';
import { isSource } from '../compiler/graph';
import { decodeText } from '../descriptors/text';
import type { BundleFiles } from '../model';
import type { Difference, Snapshot } from './snapshot';

const NOTE = /^(.*\.md|(.*\/)?(readme|licen[cs]e|changelog|notice|authors|todo)(\.(txt|rst|adoc))?)$/i;

/**
 * Leaves out changes to documents for people, such as a README, unless the bundle may be using the document. It may be
 * if a string in its code or its descriptors ends in the document's name, or ends in `.md`, as a computed name would.
 */
export function withoutUnusedNotes(differences: Difference[], files: BundleFiles, snapshot: Snapshot): Difference[] {
  const notes = differences.filter(({ path }) => NOTE.test(path));
  if (notes.length === 0) return differences;
  const names = notes.map(({ path }) => posix.basename(path).replace(/[^\w]/g, '.'));
  const mention = new RegExp(`(${names.join('|')}|['"\`}]\\.md)(\\?\\w+)?['"\`]`, 'i');
  const isUsed = [...snapshot.keys()].some((path) => {
    const mayUse = (isSource(path) || path.endsWith('.xml')) && !path.includes('node_modules/');
    const bytes = mayUse ? files.read(path) : undefined;
    return bytes !== undefined && mention.test(decodeText(bytes));
  });
  return isUsed ? differences : differences.filter(({ path }) => !NOTE.test(path));
}
