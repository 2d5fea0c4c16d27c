import type { DocumentChange, TextEdit } from '../../../api';
import {
  baseName,
  type Content,
  type DocumentServices,
  type Draft,
  type Form,
  type Location,
  type Revision,
  type Stored,
} from '../../../protocol/documents';
import { Emitter } from '../../../util/emitter';
import { editBetween, orderEdits, TextBuffer } from '../../../util/text-buffer';
import { afterFailing, afterReading, basedOn, type FileState, isDeleted, recovered } from './file-state';
import { type Direction, History } from './history';

export type DraftKeeper = Pick<DocumentServices, 'keepDraft' | 'amendDraft' | 'dropDraft'>;

/** One open document: its text, its history, and how it stands to its file. Each change goes to its draft at once. */
export class DocumentModel {
  readonly edited = new Emitter<DocumentChange>();
  /** Fires when anything but the text changes. */
  readonly restated = new Emitter();
  history = new History();
  /** Grows with every change of either kind. */
  version = 0;
  form: Form;
  readOnly: boolean;
  /** Only `enter` changes it. */
  private file: FileState;
  private readonly buffer: TextBuffer;
  /** Whether the text differs from its base. It is stored, because comparing at each use would be too slow. */
  private differs: boolean;
  /** The path under which the main process has a draft, if it has one. */
  private draftPath?: string;
  private isPublishing = false;

  constructor(
    public location: Location,
    start: Stored | Draft,
    private readonly drafts: DraftKeeper,
  ) {
    this.buffer = new TextBuffer(start.text);
    this.form = start.form;
    this.readOnly = 'readOnly' in start && start.readOnly;
    this.file = 'path' in start ? recovered(start) : basedOn(start);
    this.differs = this.file.base.text === undefined;
    if ('path' in start) this.draftPath = start.path;
  }

  get path(): string {
    return this.location.path;
  }

  get name(): string {
    return baseName(this.path);
  }

  get content(): Content {
    return this.form.encoding === 'bytes' ? 'bytes' : 'text';
  }

  get text(): string {
    return this.buffer.text;
  }

  get state(): FileState {
    return this.file;
  }

  /** Whether the user has changed the text. */
  get isEdited(): boolean {
    return this.differs;
  }

  /** The text of a deleted file is the only copy, so it counts as unsaved. */
  get dirty(): boolean {
    return this.differs || isDeleted(this.file);
  }

  get hasFile(): boolean {
    return this.file.base.stamp !== undefined;
  }

  get revision(): Revision {
    return { text: this.text, form: this.form, stamp: this.file.base.stamp };
  }

  /** Takes a whole text, or ranges. */
  edit(change: string | readonly TextEdit[], origin?: unknown): void {
    // The listeners that come later would hear of the two changes in the wrong order.
    if (this.isPublishing) throw new Error('A document cannot be changed from one of its own onChange listeners');
    const plain = (text: string): string => (this.content === 'text' ? text.replace(/\r\n?/g, '\n') : text);
    const given = typeof change === 'string' ? [editBetween(this.text, plain(change))] : change;
    const edits = orderEdits(given, this.buffer.length).map(({ from, to, insert }) => {
      return { from, to, insert: plain(insert) };
    });
    if (edits.length === 0) return;
    if (this.content === 'bytes' && edits.some(({ insert }) => /[\u0100-\uffff]/.test(insert))) {
      throw new TypeError(`${this.name} holds bytes. Change it with setBytes()`);
    }
    this.history.record(edits, this.buffer.apply(edits));
    this.publish(edits, origin);
  }

  travel(direction: Direction): void {
    this.history.travel(direction, (edits) => {
      const inverse = this.buffer.apply(edits);
      this.publish(edits, direction);
      return inverse;
    });
  }

  /** Takes in what the file holds now. That replaces the text, unless the user would lose changes by it. */
  compare(stored: Stored): void {
    const next = afterReading(this.file, stored, () => this.differs && !this.buffer.equals(stored.text));
    if (next === 'reload') return this.revertTo(stored);
    if (next === this.file) return;
    if (stored.stamp === next.base.stamp) this.readOnly = stored.readOnly;
    this.enter(next);
  }

  noteFault(fault: string): void {
    const next = afterFailing(this.file, fault);
    if (next !== this.file) this.enter(next);
  }

  /** Can be undone. */
  revertTo(stored: Stored): void {
    this.history.seal();
    // With the new base in place first, the document is at no moment unsaved.
    this.file = basedOn(stored);
    this.edit(stored.text, 'disk');
    this.rebase(stored);
  }

  /** Takes the file as read in another encoding. Undo would bring back misread text, and so the history ends. */
  reread(stored: Stored): void {
    this.revertTo(stored);
    this.history = new History();
  }

  /** Makes `stored` the version that the text is compared with, and that a save replaces. */
  rebase(stored: Stored, location: Location = this.location): void {
    this.form = stored.form;
    this.readOnly = stored.readOnly;
    this.location = location;
    this.history.seal();
    this.enter(basedOn(stored));
  }

  /** The file is still the version that it was, under another name. */
  moveTo(location: Location): void {
    this.location = location;
    this.enter(this.file);
  }

  /** Gives up what is unsaved. Whoever still shows the document sees the saved text. */
  discard(): void {
    const { stamp, text = this.text } = this.file.base;
    this.revertTo({ text, stamp, form: this.form, readOnly: this.readOnly });
  }

  /** Drops the draft, and tells the components that still show the document to look it up again. */
  close(): void {
    if (this.draftPath !== undefined) void this.drafts.dropDraft(this.draftPath);
    this.draftPath = undefined;
    this.restate();
  }

  /**
   * A draft records its path and its base, so a new state needs a new draft. The old draft is dropped last, so that a
   * kill in between loses nothing.
   */
  private enter(state: FileState): void {
    const earlier = this.draftPath;
    this.file = state;
    this.draftPath = undefined;
    this.noteText([]);
    if (earlier !== undefined && earlier !== this.draftPath) void this.drafts.dropDraft(earlier);
    this.restate();
  }

  private publish(edits: readonly TextEdit[], origin: unknown): void {
    const { dirty, isEdited } = this;
    this.noteText(edits);
    this.version++;
    this.isPublishing = true;
    try {
      this.edited.emit({ edits, origin });
    } finally {
      this.isPublishing = false;
    }
    if (this.dirty !== dirty || this.isEdited !== isEdited) this.restate();
  }

  private noteText(edits: readonly TextEdit[]): void {
    const { text: saved } = this.file.base;
    this.differs = saved === undefined || !this.buffer.equals(saved);
    const untouched = this.dirty && !this.differs;
    if (this.draftPath !== undefined && !untouched) void this.drafts.amendDraft(this.draftPath, edits, this.dirty);
    else if (this.dirty) {
      this.draftPath = this.path;
      void this.drafts.keepDraft({ path: this.path, ...this.revision, ...(untouched && { untouched }) });
    }
  }

  private restate(): void {
    this.version++;
    this.restated.emit();
  }
}
