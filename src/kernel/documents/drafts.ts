/**
 * Unsaved work, one file for each document. A file's first line is a `Draft` as JSON, with the format's `version`.
 * Each further line is `{ edits, dirty }`, appended as it happens, so a kill can only tear the last one.
 */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import type { TextEdit } from '../../api';
import { type Draft, isDraft } from '../../protocol/documents';
import { messages } from '../../protocol/messages';
import { messageOf } from '../../util/errors';
import { orderEdits, TextBuffer } from '../../util/text-buffer';
import { renamePatiently, writeAtomically } from '../disk/atomic';

const VERSION = 1;
const FLUSH_AFTER_MS = 500;
/** A file is written afresh once its edits take this much more than its text. */
const SLACK_LENGTH = 2 ** 20;

interface Entry {
  readonly file: string;
  head: Omit<Draft, 'text'>;
  readonly buffer: TextBuffer;
  dirty: boolean;
  appended: number;
  /** `behind`: the file lacks something, and must be written afresh. `written`: a power cut could still lose it. */
  state: 'behind' | 'written' | 'flushed';
}

/** What the disk refuses lives on in memory, and is tried again. */
export class Drafts {
  private readonly entries = new Map<string, Entry>();
  private timer?: NodeJS.Timeout;
  private hasComplained = false;

  constructor(
    private readonly folder: string,
    private readonly report: (message: string) => void,
  ) {
    const names = fs.existsSync(folder) && fs.statSync(folder).isDirectory() ? fs.readdirSync(folder) : [];
    for (const name of names.filter((each) => each.endsWith('.jsonl')).sort()) {
      try {
        this.recover(join(folder, name));
      } catch (error) {
        report(messages.get('documents.draft.unusable', { file: join(folder, name), reason: messageOf(error) }));
      }
    }
  }

  read(): Draft[] {
    for (const [path, { dirty }] of this.entries) if (!dirty) this.drop(path);
    return Array.from(this.entries.values(), ({ head, buffer }) => ({ ...head, text: buffer.text }));
  }

  keep({ path, form, stamp, text, untouched }: Draft): void {
    const file = this.entries.get(path)?.file ?? join(this.folder, `${Date.now()}-${randomUUID()}.jsonl`);
    const head = { path, form, stamp, untouched };
    this.entries.set(path, { file, head, buffer: new TextBuffer(text), dirty: true, appended: 0, state: 'behind' });
    this.tryToFlush();
  }

  amend(path: string, edits: readonly TextEdit[], dirty: boolean): void {
    const entry = this.entries.get(path);
    if (!entry) throw new Error(`${path} has no draft to amend`);
    applyTo(entry, edits, dirty);
    const line = `${JSON.stringify({ edits, dirty })}\n`;
    entry.appended += line.length;
    if (entry.state !== 'behind') {
      try {
        // Without O_CREAT: a file that somebody has removed must be written whole.
        withFile(entry.file, fs.constants.O_WRONLY | fs.constants.O_APPEND, (file) => fs.writeFileSync(file, line));
        entry.state = 'written';
      } catch {
        entry.state = 'behind';
      }
    }
    this.timer ??= setTimeout(() => this.tryToFlush(), FLUSH_AFTER_MS).unref();
  }

  drop(path: string): void {
    const file = this.entries.get(path)?.file;
    this.entries.delete(path);
    if (file && fs.existsSync(file)) fs.rmSync(file);
  }

  /** Throws if any unsaved work is not on the disk. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    let failure: unknown;
    for (const entry of this.entries.values()) {
      try {
        if (entry.state === 'behind' || entry.appended > entry.buffer.length + SLACK_LENGTH) this.rewrite(entry);
        else if (entry.state === 'written') withFile(entry.file, 'r+', (file) => fs.fsyncSync(file));
        entry.state = 'flushed';
      } catch (error) {
        entry.state = 'behind';
        if (entry.dirty) failure = error;
      }
    }
    if (failure)
      throw new Error(messages.get('documents.draft.notKept', { folder: this.folder, reason: messageOf(failure) }));
    this.hasComplained = false;
  }

  private tryToFlush(): void {
    try {
      this.flush();
    } catch (error) {
      if (!this.hasComplained) this.report(messages.get('documents.draft.saveNow', { reason: messageOf(error) }));
      this.hasComplained = true;
    }
  }

  private rewrite(entry: Entry): void {
    const head = JSON.stringify({ version: VERSION, ...entry.head, text: entry.buffer.text });
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    writeAtomically(entry.file, `${head}\n${entry.dirty ? '' : `${JSON.stringify({ edits: [], dirty: false })}\n`}`);
    entry.appended = 0;
  }

  private recover(file: string): void {
    const [first = '', ...rest] = fs.readFileSync(file, 'utf8').split('\n');
    const stored = parseLine(first) as (Draft & { version: number }) | undefined;
    if (Number(stored?.version) > VERSION) throw new Error(`it has format ${stored?.version}, from a newer release`);
    if (!stored || !isDraft(stored)) return this.setAside(file, 'damaged');
    const { path, form, stamp, text, untouched } = stored;
    const buffer = new TextBuffer(text);
    const state = rest.length === 1 && rest[0] === '' ? 'flushed' : 'behind';
    const entry: Entry = { file, head: { path, form, stamp, untouched }, buffer, dirty: true, appended: 0, state };
    const older = this.entries.get(path);
    if (older) this.setAside(older.file, 'older', path);
    this.entries.set(path, entry);
    try {
      // What follows the last line break is nothing, or was torn.
      for (const line of rest.slice(0, -1)) {
        const { edits, dirty } = JSON.parse(line) as { edits: TextEdit[]; dirty: boolean };
        applyTo(entry, edits, dirty);
      }
    } catch {
      this.setAside(file, 'incomplete', path);
      this.tryToFlush();
    }
  }

  private setAside(file: string, fault: 'damaged' | 'older' | 'incomplete', path: string = ''): void {
    const kept = `${file}.damaged-${Date.now()}`;
    renamePatiently(file, kept);
    this.report(messages.get(`documents.draft.${fault}`, { file, path, kept }));
  }
}

function applyTo(entry: Entry, edits: readonly TextEdit[], dirty: boolean): void {
  entry.buffer.apply(orderEdits(edits, entry.buffer.length));
  entry.dirty = dirty;
  if (edits.length > 0) entry.head = { ...entry.head, untouched: undefined };
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function withFile(path: string, flags: string | number, work: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags);
  try {
    work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
