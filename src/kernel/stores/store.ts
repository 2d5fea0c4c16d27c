import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Position } from '../../protocol/contribution';
import { messageOf } from '../../util/errors';
import { type Guard, isRecord } from '../../util/guards';
import { findGuessedEncoding } from '../descriptors/guessed-encoding';
import { listOf } from '../descriptors/problems';
import { decodeText } from '../descriptors/text';
import { codeOf, renamePatiently, writeAtomically } from '../disk/atomic';
import { withLock } from '../disk/lock';
import { keepComments, placesIn, type Salvage, salvage } from './salvage';

export interface StoreFormat<Value> {
  readonly version: number;
  readonly initial: Value;
  readonly isValid: Guard;
}

/**
 * One JSON file of the user's, stored as `{ version, value }`. Writes are atomic, and what cannot be understood is
 * named and never lost. When the disk refuses, the value lives on in memory and `report` says so.
 */
export class Store<Value> {
  value: Value;
  /**
   * The file as it was last read or written. If it holds more than its value, a copy has to be kept before it is
   * replaced.
   */
  private disk: { readonly text: string; readonly value: Value; readonly needsCopy?: boolean };
  /** Whether the disk refused the last write, so that memory is ahead of the file. */
  private unsaved = false;

  constructor(
    readonly file: string,
    private readonly format: StoreFormat<Value>,
    private readonly report: (message: string) => void,
  ) {
    this.value = format.initial;
    this.disk = { text: '', value: format.initial };
    try {
      this.load();
    } catch (error) {
      report(`${file} cannot be used, so defaults apply for now: ${messageOf(error)}`);
    }
  }

  /** `change` starts from what is on disk now, and other processes wait, so their writes are kept. */
  update(change: (value: Value) => Value): void {
    withLock(this.file, () => {
      let failure: unknown;
      try {
        this.load();
      } catch (error) {
        failure = error;
      }
      this.value = change(this.value);
      try {
        if (failure) throw failure;
        this.save();
      } catch (error) {
        if (!this.unsaved) {
          this.report(`${this.file} cannot be saved, so changes last only until you quit: ${messageOf(error)}`);
        }
        this.unsaved = true;
      }
    });
  }

  /** Where each entry of the value stands in the file. */
  places(): ReadonlyMap<string, Position> {
    return placesIn(this.disk.text);
  }

  private save(): void {
    if (this.disk.needsCopy) this.keepCopy();
    const { disk, format, value } = this;
    const commented = disk.needsCopy ? undefined : keepComments(disk.text, value, format.initial, format.isValid);
    const text = commented ?? toText(format.version, value);
    writeAtomically(this.file, text);
    this.disk = { text, value: this.value };
    this.unsaved = false;
  }

  private load(): void {
    let bytes: Buffer;
    try {
      bytes = readFileSync(this.file);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      this.disk = { text: '', value: this.disk.value };
      return;
    }
    const text = decodeText(bytes);
    if (text && text === this.disk.text) return;
    const { initial, isValid } = this.format;
    const { version = 0, value, slips } = asWritten(text, isValid) ?? salvage(text, initial, isValid);
    if (version > this.format.version) {
      throw new Error(`it has format ${version}, from a newer release, and is left as it is`);
    }
    if (value === undefined) return this.setAside(listOf(slips));
    const guess = findGuessedEncoding(basename(this.file), bytes);
    const faults = guess ? [...slips, `line ${guess.line}: ${guess.message.slice(0, -1)}`] : slips;
    this.value = this.unsaved ? rebase(this.value, this.disk.value, value as Value) : (value as Value);
    this.disk = { text, value: value as Value, needsCopy: faults.length > 0 };
    if (faults.length === 0) return;
    const news = `${this.file} is damaged in places (${listOf(faults)}). The rest of it applies`;
    try {
      this.report(`${news}, and a copy is kept as ${this.keepCopy()}.`);
    } catch {
      this.report(`${news}.`);
    }
  }

  /**
   * Keeps a copy of a damaged file, and leaves the file itself for the user to correct. The copy is named by the file's
   * time, so that each launch does not add another.
   */
  private keepCopy(): string {
    const kept = `${this.file}.damaged-${Math.floor(statSync(this.file).mtimeMs)}`;
    copyFileSync(this.file, kept);
    return kept;
  }

  private setAside(cause: string): void {
    const kept = `${this.file}.damaged-${Date.now()}`;
    renamePatiently(this.file, kept);
    this.disk = { text: '', value: this.disk.value };
    this.report(`${this.file} is damaged (${cause}). It was set aside as ${kept}.`);
  }
}

function toText(version: number, value: unknown): string {
  return `${JSON.stringify({ version, value }, null, 2)}\n`;
}

/** The content of a file that is exactly in the form that a store writes. */
function asWritten(text: string, isValid: Guard): Salvage | undefined {
  try {
    const { version, value } = JSON.parse(text) as { version: number; value: unknown };
    return isValid(value) && text === toText(version, value) ? { version, value, slips: [] } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A three-way merge: `theirs`, with the entries that `mine` has changed since `base`. An entry that is a table is
 * merged in the same way. Anything deeper, such as one perspective's layout, is taken whole.
 */
export function rebase<Value>(mine: Value, base: Value, theirs: Value, depth: number = 2): Value {
  if (depth === 0 || !isRecord(mine) || !isRecord(base) || !isRecord(theirs)) return mine;
  const entries = Object.keys({ ...theirs, ...mine }).map((key) => [
    key,
    isDeepStrictEqual(mine[key], base[key]) ? theirs[key] : rebase(mine[key], base[key] ?? {}, theirs[key], depth - 1),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Value;
}
