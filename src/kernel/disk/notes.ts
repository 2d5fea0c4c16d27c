import { posix } from 'node:path';
import { isSource } from '../compiler/graph';
import { decodeText } from '../descriptors/text';
import type { BundleFiles } from '../model';
import type { Difference, Snapshot } from './snapshot';

const NOTE = /^(.*\.md|(.*\/)?(readme|licen[cs]e|changelog|notice|authors|todo)(\.(txt|rst|adoc))?)$/i;

/**
 * Whether all that has changed are notes for people, such as a README, that the bundle makes no use of. It may be using
 * one if a string in its code or its descriptors ends in the note's name, or, as a computed name would, in `.md`.
 */
export function areUnusedNotes(differences: readonly Difference[], files: BundleFiles, snapshot: Snapshot): boolean {
  if (differences.length === 0 || !differences.every(({ path }) => NOTE.test(path))) return false;
  const names = differences.map(({ path }) => posix.basename(path).replace(/[^\w]/g, '.'));
  const mention = new RegExp(`(${names.join('|')}|['"\`}]\\.md)(\\?\\w+)?['"\`]`, 'i');
  return ![...snapshot.keys()].some((path) => {
    const mayUse = (isSource(path) || path.endsWith('.xml')) && !path.includes('node_modules/');
    const bytes = mayUse ? files.read(path) : undefined;
    return bytes !== undefined && mention.test(decodeText(bytes));
  });
}
