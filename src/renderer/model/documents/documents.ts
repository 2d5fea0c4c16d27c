import {
  baseName,
  type Content,
  type DocumentServices,
  type Form,
  type Location,
  schemeOf,
  type Stored,
} from '../../../protocol/documents';
import { redeclare } from '../../../protocol/encodings';
import { messages } from '../../../protocol/messages';
import { ignore, yieldTurn } from '../../../util/async';
import { Emitter } from '../../../util/emitter';
import { messageOf } from '../../../util/errors';
import { DocumentModel } from './model';
import { isSameFile, pathAfterMove } from './places';

export interface SaveOptions {
  /** Another file, which the document is from then on. */
  readonly to?: Location;
  /** Another encoding, or other line endings. */
  readonly change?: Partial<Form>;
  readonly overwrite?: boolean;
}

interface Entry {
  readonly holders: Set<unknown>;
  /** The ways in which its path has been spelled. */
  readonly spellings: Set<string>;
  /** Reads and writes of one document take turns. */
  queue: Promise<unknown>;
  unsubscribe(): void;
}

/**
 * The open documents. Each file has one, however many editors show it. A document stays open while it is held or is
 * dirty.
 */
export class Documents {
  /** Fires when a document's path, its dirty mark or the state of its file changes. */
  readonly restated = new Emitter<DocumentModel>();
  /** Fires for a document that has been closed because another has taken its file's place. */
  readonly replaced = new Emitter<DocumentModel>();
  private readonly entries = new Map<DocumentModel, Entry>();
  private watching?: Promise<void>;

  constructor(private readonly services: DocumentServices) {}

  get all(): DocumentModel[] {
    return [...this.entries.keys()];
  }

  /** Opens the unsaved work of earlier pages. Call this before any other method. */
  async recover(): Promise<void> {
    for (const draft of await this.services.readDrafts()) {
      this.add(new DocumentModel(await this.services.locateDocument(draft.path), draft, this.services));
    }
  }

  peek(path: string): DocumentModel | undefined {
    return this.all.find((document) => this.entries.get(document)?.spellings.has(path));
  }

  at(location: Location): DocumentModel | undefined {
    const same = this.all.filter((document) => isSameFile(document.location, location));
    return same.find(({ path }) => path === location.path) ?? same[0];
  }

  /** Links can change at any time. So each open document that a link might connect with this path is located again. */
  async locate(path: string): Promise<Location> {
    const location = await this.services.locateDocument(path);
    const known = this.at(location);
    const doubtful = known ? [known] : location.inode === undefined ? [] : this.all;
    await Promise.all(doubtful.map((document) => this.relocate(document)));
    return location;
  }

  /** A missing file opens as an empty document. The caller must then either `hold` or `release` the document. */
  async open(path: string, content: Content = 'text'): Promise<DocumentModel> {
    const location = await this.locate(path);
    const stored = this.at(location) ? undefined : await this.load(location.path, content);
    const document = this.at(location) ?? (stored && this.add(new DocumentModel(location, stored, this.services)));
    if (!document) return this.open(path, content);
    if (document.content !== content) {
      throw new Error(messages.get('documents.openAs', { name: document.name, content: document.content }));
    }
    for (const { spellings } of this.entries.values()) spellings.delete(path);
    this.entries.get(document)?.spellings.add(path);
    return document;
  }

  hold(document: DocumentModel, holder: unknown): void {
    if (!this.at(document.location)) this.add(document);
    if (!this.entries.has(document)) throw new Error(`${document.name} has been closed, and opened anew since.`);
    this.entries.get(document)?.holders.add(holder);
  }

  release(document: DocumentModel, holder?: unknown): void {
    const entry = this.entries.get(document);
    entry?.holders.delete(holder);
    if (entry?.holders.size === 0 && !document.dirty) this.close(document);
  }

  /** Looks whether the file has changed. */
  async check(document: DocumentModel): Promise<void> {
    try {
      await Promise.all([this.withStored(document, (stored) => document.compare(stored)), this.relocate(document)]);
    } catch (error) {
      if (this.entries.has(document)) document.noteFault(sentence(Object(error).cause ?? error));
    }
  }

  async checkEach(isSuspect: (document: DocumentModel) => boolean): Promise<void> {
    await Promise.all(this.all.filter(isSuspect).map((document) => this.check(document)));
  }

  /** What the file holds now. The document stays as it is. */
  async readStored(document: DocumentModel): Promise<string> {
    return existing(document, await this.load(document.path, 'text')).text;
  }

  revert(document: DocumentModel): Promise<void> {
    return this.withStored(document, (stored) => document.revertTo(existing(document, stored)));
  }

  /** Reads the file in this encoding. If the document has that encoding already, it keeps its changes. */
  reopen(document: DocumentModel, encoding: string): Promise<void> {
    const use = (stored: Stored): void => {
      if (encoding !== document.form.encoding) document.reread(existing(document, stored));
      else if (stored.stamp === document.state.base.stamp) document.rebase(stored);
      else document.compare(stored);
    };
    return this.withStored(document, use, encoding);
  }

  /** Keeps the text, and lets the next save replace what the file holds now. */
  overrule(document: DocumentModel): Promise<void> {
    return this.withStored(document, (stored) => document.rebase(stored));
  }

  /** Gives false, and writes nothing, if the file has changed meanwhile. */
  save(document: DocumentModel, { to, change, overwrite = false }: SaveOptions): Promise<boolean> {
    return this.inTurn(document, async () => {
      const before = document.revision;
      const { guessed: _, ...vouched } = before.form;
      const form = { ...(change?.encoding ? vouched : before.form), ...change };
      const converts = form.encoding !== before.form.encoding || form.bom !== before.form.bom;
      const edit = change?.encoding ? redeclare(before.text, form.encoding) : undefined;
      const text = edit ? before.text.slice(0, edit.from) + edit.insert + before.text.slice(edit.to) : before.text;
      const options = {
        overwrite,
        readFrom: converts ? undefined : document.path,
        newEndings: Boolean(change?.newline),
      };
      const written = await this.services.storeDocument(to?.path ?? document.path, { ...before, text, form }, options);
      if (!written) return false;
      // The user may have typed meanwhile, so the declaration is looked for again.
      const late = edit && redeclare(document.text, form.encoding);
      if (late) document.edit([late]);
      const rebase = (location?: Location): void => document.rebase({ ...written, text, readOnly: false }, location);
      if (to) await this.takePlace(document, to, rebase);
      else rebase();
      return true;
    });
  }

  /** The file or folder `from` has become `to`, and the documents in it follow. */
  async move(from: Location, to: Location): Promise<void> {
    const moves = this.all.map(async (document) => {
      const path = pathAfterMove(document.path, from, to) ?? pathAfterMove(document.location.identity, from, to);
      if (path === undefined) return;
      await this.inTurn(document, async () => {
        await this.takePlace(document, await this.locate(path), (location) => document.moveTo(location));
      });
      await this.check(document);
    });
    await Promise.all(moves);
  }

  /**
   * Moves `document` to `to`. Another document that is open there is closed first. If that one has unsaved changes,
   * this throws.
   */
  private async takePlace(document: DocumentModel, to: Location, move: (to: Location) => void): Promise<void> {
    const entry = this.entries.get(document);
    if (!entry) return;
    const other = this.all.find((each) => each !== document && isSameFile(each.location, to));
    if (other?.isEdited) throw new Error(messages.get('documents.inUse', { name: other.name }));
    if (other) this.close(other);
    entry.spellings.clear();
    entry.spellings.add(to.path);
    move(to);
    if (other) this.replaced.emit(other);
    await this.watch();
  }

  private async relocate(document: DocumentModel): Promise<void> {
    const location = await this.services.locateDocument(document.path);
    if (location.path === document.path) document.location = location;
  }

  private close(document: DocumentModel): void {
    this.entries.get(document)?.unsubscribe();
    this.entries.delete(document);
    document.close();
    void this.watch();
  }

  private add(document: DocumentModel): DocumentModel {
    const unsubscribe = document.restated.on(() => this.restated.emit(document));
    const spellings = new Set([document.path]);
    this.entries.set(document, { holders: new Set(), spellings, queue: Promise.resolve(), unsubscribe });
    const watching = this.watch();
    if (document.dirty) void watching.then(() => this.check(document));
    return document;
  }

  /** Tells the main process which files to watch. Several changes in one turn are sent as one. */
  private watch(): Promise<void> {
    return (this.watching ??= yieldTurn().then(() => {
      this.watching = undefined;
      return this.services.watchDocuments(this.all.map(({ path }) => path).filter((path) => !schemeOf(path)));
    }));
  }

  private load(path: string, content: Content, encoding?: string): Promise<Stored> {
    return this.services.loadDocument(path, content, encoding).catch((error: unknown) => {
      throw new Error(messages.get('documents.notOpened', { name: baseName(path), reason: sentence(error) }), {
        cause: error,
      });
    });
  }

  private withStored(document: DocumentModel, use: (stored: Stored) => void, encoding?: string): Promise<void> {
    return this.inTurn(document, async () => {
      const stored = await this.load(document.path, document.content, encoding);
      if (this.entries.has(document)) use(stored);
    });
  }

  private inTurn<Result>(document: DocumentModel, work: () => Promise<Result>): Promise<Result> {
    const entry = this.entries.get(document);
    if (!entry) return Promise.reject(new Error(messages.get('documents.closed', { name: document.name })));
    const result = entry.queue.then(work);
    entry.queue = result.catch(ignore);
    return result;
  }
}

function existing({ hasFile, name }: DocumentModel, stored: Stored): Stored {
  if (stored.stamp === undefined && hasFile) throw new Error(messages.get('documents.deleted', { name }));
  return stored;
}

/** An error's message with one full stop at its end. */
export function sentence(error: unknown): string {
  return messageOf(error).replace(/\.?$/, '.');
}
