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
import { type Direction, History } from './history';

export type DraftKeeper = Pick<DocumentServices, 'keepDraft' | 'amendDraft' | 'dropDraft'>;

/** One open document: its text, its history, and how it stands to its file. Each change goes to its draft at once. */
export class DocumentModel {
  readonly edited = new Emitter<DocumentChange>();
  /** Fires when anything but the text changes. */
  readonly restated = new Emitter();
  readonly history = new History();
  /** Grows with every change of either kind. */
  version = 0;
  form: Form;
  readOnly: boolean;
  /** What has happened to the file since the text was read from it. */
  file: 'same' | 'changed' | 'deleted' = 'same';
  /** Why the file could not be read when it was last looked at. */
  fault?: string;
  private readonly buffer: TextBuffer;
  private stamp?: string;
  /** Unknown for a recovered draft whose file is no longer what it was. */
  private saved?: string;
  private differs = false;
  private hasDraft: boolean;
  private isPublishing = false;

  constructor(
    public location: Location,
    start: Stored | Draft,
    private readonly drafts: DraftKeeper,
  ) {
    this.buffer = new TextBuffer(start.text);
    this.form = start.form;
    this.stamp = start.stamp;
    this.readOnly = 'readOnly' in start && start.readOnly;
    this.hasDraft = this.differs = 'path' in start;
    if (!this.hasDraft) this.saved = start.text;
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

  /** The text of a deleted file is the only copy, so it counts as unsaved. */
  get dirty(): boolean {
    return this.differs || this.file === 'deleted';
  }

  get hasFile(): boolean {
    return this.stamp !== undefined;
  }

  get revision(): Revision {
    return { text: this.text, form: this.form, stamp: this.stamp };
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
    if (stored.stamp === this.stamp) {
      const isNews = this.file !== 'same' || this.saved === undefined;
      if (isNews) this.rebase({ ...stored, form: this.form });
    } else if (stored.stamp === undefined) this.setFile('deleted');
    else if (this.differs && !this.buffer.equals(stored.text)) this.setFile('changed');
    else this.revertTo(stored);
  }

  /** Can be undone. */
  revertTo(stored: Stored): void {
    this.saved = stored.text;
    this.history.seal();
    this.edit(stored.text, 'disk');
    this.rebase(stored);
  }

  /** Makes `stored` the version that the text is compared with, and that a save replaces. */
  rebase({ text, form, stamp, readOnly }: Stored, location: Location = this.location): void {
    const { path, hasDraft } = this;
    Object.assign(this, { saved: text, form, stamp, readOnly, location, file: 'same', hasDraft: false });
    this.fault = undefined;
    this.differs = !this.buffer.equals(text);
    this.history.seal();
    this.keep();
    if (hasDraft && !(this.hasDraft && path === this.path)) void this.drafts.dropDraft(path);
    this.restate();
  }

  /** Gives up what is unsaved. Whoever still shows the document sees the saved text. */
  discard(): void {
    const { form, stamp, readOnly } = this;
    this.revertTo({ text: this.saved ?? this.text, form, stamp, readOnly });
  }

  /** Drops a draft that has been edited back to the saved text. */
  close(): void {
    if (this.hasDraft) void this.drafts.dropDraft(this.path);
    this.hasDraft = false;
  }

  setFault(fault: string | undefined): void {
    if (fault === this.fault) return;
    this.fault = fault;
    this.restate();
  }

  private setFile(file: 'changed' | 'deleted'): void {
    if (file === this.file) return;
    this.file = file;
    this.keep();
    this.restate();
  }

  private publish(edits: readonly TextEdit[], origin: unknown): void {
    const { dirty } = this;
    this.differs = this.saved === undefined || !this.buffer.equals(this.saved);
    this.keep(edits);
    this.version++;
    this.isPublishing = true;
    try {
      this.edited.emit({ edits, origin });
    } finally {
      this.isPublishing = false;
    }
    if (this.dirty !== dirty) this.restate();
  }

  private keep(edits: readonly TextEdit[] = []): void {
    if (this.hasDraft) void this.drafts.amendDraft(this.path, edits, this.dirty);
    else if (this.dirty) void this.drafts.keepDraft({ path: this.path, ...this.revision });
    this.hasDraft ||= this.dirty;
  }

  private restate(): void {
    this.version++;
    this.restated.emit();
  }
}
