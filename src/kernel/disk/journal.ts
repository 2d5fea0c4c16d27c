/**
 * Makes several renames in a plug-ins folder atomic. They are written into a journal first, and deleting the journal
 * commits them. A process that finds the journal of a process that has ended undoes the renames in it.
 */
import { existsSync, lstatSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isString, listOf } from '../../util/guards';
import { isInside } from '../paths';
import { renamePatiently, writeAtomically } from './atomic';
import { withLock } from './lock';

/** The folder, inside a plug-ins folder, that holds the journal, the ledger and the kept versions. */
export const INSTALLS = '.installs';

/** Both paths lie inside the plug-ins folder. */
export type Move = readonly [from: string, to: string];

/** Every transaction replaces this file. */
export function ledgerFile(folder: string): string {
  return join(folder, INSTALLS, 'ledger.json');
}

function journalFile(folder: string): string {
  return join(folder, INSTALLS, 'journal.json');
}

export function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** Runs `work` while no other process changes the folder. `moveAll` makes all its moves, or none. */
export function exclusively(folder: string, work: (moveAll: (moves: readonly Move[]) => void) => void): void {
  const journal = journalFile(folder);
  withLock(journal, () => {
    if (existsSync(journal)) takeBack(folder, readJournal(folder));
    work((moves) => {
      writeAtomically(journal, JSON.stringify(moves.map((move) => move.map((path) => relative(folder, path)))));
      try {
        for (const [from, to] of moves) renamePatiently(from, to);
        rmSync(journal);
      } catch (error) {
        takeBack(folder, moves);
        throw error;
      }
    });
  });
}

/** Waits for the moves that another process is making, or takes them back if that process has ended. */
export function settle(folder: string): void {
  if (isUnsettled(folder)) exclusively(folder, () => {});
}

export function isUnsettled(folder: string): boolean {
  return existsSync(journalFile(folder));
}

/** A text that changes with each transaction on these folders. */
export function markOf(folders: readonly string[]): string {
  const marks = folders.map((folder) => {
    try {
      settle(folder);
      const stats = statSync(ledgerFile(folder), { throwIfNoEntry: false });
      return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
    } catch {
      // Listing the folder meets the same fault, and reports it.
      return undefined;
    }
  });
  return marks.join();
}

/**
 * Undoes the moves of a journal. This may itself be interrupted and repeated, because it skips each move whose source
 * still exists.
 */
function takeBack(folder: string, moves: readonly Move[]): void {
  for (const [from, to] of moves.toReversed()) if (!isTaken(from) && isTaken(to)) renamePatiently(to, from);
  rmSync(journalFile(folder));
}

function readJournal(folder: string): Move[] {
  const file = journalFile(folder);
  const damaged = new Error(`${file} is damaged, so an interrupted change cannot be taken back. Delete it to go on.`);
  const text = readFileSync(file, 'utf8');
  let moves: unknown;
  try {
    moves = JSON.parse(text);
  } catch {
    throw damaged;
  }
  if (!listOf(listOf((path) => isString(path) && isInside(folder, join(folder, path))))(moves)) throw damaged;
  return (moves as Move[]).map(([from, to]) => [join(folder, from), join(folder, to)]);
}
