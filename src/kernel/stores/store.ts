import { readFileSync } from 'node:fs';
import { messageOf } from '../../util/errors';
import { type Guard, isRecord } from '../../util/guards';
import { decodeText } from '../descriptors/text';
import { renamePatiently, writeAtomically } from '../disk/atomic';

export interface StoreFormat<Value> {
  readonly version: number;
  readonly initial: Value;
  readonly isValid: Guard;
}

/**
 * One JSON file of the user's, stored as `{ version, value }`. Writes are atomic, and a file that cannot be understood
 * is never overwritten. When the disk refuses, the value lives on in memory and `report` says so.
 */
export class Store<Value> {
  value: Value;
  /** Whether the disk refused the last write, so that memory is ahead of the file. */
  private unsaved = false;

  constructor(
    private readonly file: string,
    private readonly format: StoreFormat<Value>,
    private readonly report: (message: string) => void,
  ) {
    this.value = format.initial;
    try {
      this.value = this.load();
    } catch (error) {
      report(`${file} cannot be used, so defaults apply for now: ${messageOf(error)}`);
    }
  }

  /** `change` starts from what is on disk now, so another process's write is kept. */
  update(change: (value: Value) => Value): void {
    let failure: unknown;
    try {
      const stored = this.load();
      if (!this.unsaved) this.value = stored;
    } catch (error) {
      failure = error;
    }
    this.value = change(this.value);
    try {
      if (failure) throw failure;
      writeAtomically(this.file, `${JSON.stringify({ version: this.format.version, value: this.value }, null, 2)}\n`);
      this.unsaved = false;
    } catch (error) {
      if (!this.unsaved) {
        this.report(`${this.file} cannot be saved, so changes last only until you quit: ${messageOf(error)}`);
      }
      this.unsaved = true;
    }
  }

  private load(): Value {
    let bytes: Buffer;
    try {
      bytes = readFileSync(this.file);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return this.value;
      throw error;
    }
    let stored: unknown;
    try {
      stored = JSON.parse(decodeText(bytes));
    } catch (error) {
      return this.setAside(messageOf(error));
    }
    if (!isRecord(stored) || typeof stored.version !== 'number') return this.setAside('it has no format version');
    if (stored.version > this.format.version) {
      throw new Error(`it has format ${stored.version}, from a newer release, and is left as it is`);
    }
    if (!this.format.isValid(stored.value)) return this.setAside('its content has the wrong shape');
    return stored.value as Value;
  }

  private setAside(cause: string): Value {
    const kept = `${this.file}.damaged-${Date.now()}`;
    renamePatiently(this.file, kept);
    this.report(`${this.file} is damaged (${cause}). It was set aside as ${kept}.`);
    return this.value;
  }
}
