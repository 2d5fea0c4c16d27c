import {
  baseName,
  type Content,
  type DocumentServices,
  type Form,
  type Location,
  schemeOf,
  type Stored,
} from '../../../protocol/documents';
import { ignore } from '../../../util/async';
import { Emitter } from '../../../util/emitter';
import { messageOf } from '../../../util/errors';
import { DocumentModel } from './model';

interface Entry {
  readonly holders: Set<unknown>;
  /** The ways in which its path has been spelled. */
  readonly spellings: Set<string>;
  /** Reads and writes of one document take turns. */
  queue: Promise<unknown>;
  unsubscribe(): void;
}

/** The open documents, one for each file however many show it. One stays open while it is held or is dirty. */
export class Documents {
  /** Fires when a document's path, its dirty mark or the state of its file changes. */
  readonly restated = new Emitter<DocumentModel>();
  private readonly entries = new Map<DocumentModel, Entry>();

  constructor(private readonly services: DocumentServices) {}

  get all(): DocumentModel[] {
    return [...this.entries.keys()];
  }

  /** Opens the unsaved work of earlier pages. It comes before any other call. */
  async recover(): Promise<void> {
    for (const draft of await this.services.readDrafts()) {
      this.add(new DocumentModel(await this.services.locateDocument(draft.path), draft, this.services));
    }
  }

  peek(path: string): DocumentModel | undefined {
    return this.all.find((document) => this.entries.get(document)?.spellings.has(path));
  }

  at({ identity, path }: Location): DocumentModel | undefined {
    return this.all.find(({ location }) => location.identity === identity || location.path === path);
  }

  /** A file that is missing is empty. The caller holds the document, or releases it. */
  async open(path: string, content: Content = 'text'): Promise<DocumentModel> {
    const location = await this.services.locateDocument(path);
    const stored = this.at(location) ? undefined : await this.load(location.path, content);
    const document = this.at(location) ?? (stored && this.add(new DocumentModel(location, stored, this.services)));
    if (!document) return this.open(path, content);
    if (document.content !== content) {
      throw new Error(`${document.name} is open as ${document.content}. Close it there first.`);
    }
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
    if (entry?.holders.size !== 0 || document.dirty) return;
    entry.unsubscribe();
    document.close();
    this.entries.delete(document);
    void this.watch();
  }

  /** Looks whether the file has changed. */
  async check(document: DocumentModel): Promise<void> {
    await this.withStored(document, (stored) => document.compare(stored)).then(
      () => document.setFault(undefined),
      (error: unknown) => document.setFault(sentence(Object(error).cause ?? error)),
    );
  }

  async checkEach(isSuspect: (document: DocumentModel) => boolean): Promise<void> {
    await Promise.all(this.all.filter(isSuspect).map((document) => this.check(document)));
  }

  revert(document: DocumentModel): Promise<void> {
    return this.withStored(document, (stored) => {
      if (stored.stamp === undefined && document.hasFile) throw new Error(`${document.name} has been deleted.`);
      document.revertTo(stored);
    });
  }

  /** Keeps the text, and lets the next save replace what the file holds now. */
  overrule(document: DocumentModel): Promise<void> {
    return this.withStored(document, (stored) => document.rebase(stored));
  }

  /** Gives false, and writes nothing, if the file has changed meanwhile. */
  save(
    document: DocumentModel,
    { to, form, overwrite }: { to: Location; form: Form; overwrite: boolean },
  ): Promise<boolean> {
    return this.inTurn(document, async () => {
      const { text, stamp: known } = document.revision;
      const stamp = await this.services.storeDocument(to.path, { text, form, stamp: known }, overwrite);
      if (stamp === undefined) return false;
      const entry = this.entries.get(document);
      const hasMoved = to.path !== document.path;
      if (hasMoved) entry?.spellings.clear();
      entry?.spellings.add(to.path);
      document.rebase({ text, form, stamp, readOnly: false }, to);
      if (hasMoved) await this.watch();
      return true;
    });
  }

  private add(document: DocumentModel): DocumentModel {
    const unsubscribe = document.restated.on(() => this.restated.emit(document));
    const spellings = new Set([document.path]);
    this.entries.set(document, { holders: new Set(), spellings, queue: Promise.resolve(), unsubscribe });
    const watching = this.watch();
    if (document.dirty) void watching.then(() => this.check(document));
    return document;
  }

  private watch(): Promise<void> {
    return this.services.watchDocuments(this.all.map(({ path }) => path).filter((path) => !schemeOf(path)));
  }

  private load(path: string, content: Content): Promise<Stored> {
    return this.services.loadDocument(path, content).catch((error: unknown) => {
      throw new Error(`${baseName(path)} cannot be opened: ${sentence(error)}`, { cause: error });
    });
  }

  private withStored(document: DocumentModel, use: (stored: Stored) => void): Promise<void> {
    return this.inTurn(document, async () => {
      const stored = await this.load(document.path, document.content);
      if (this.entries.has(document)) use(stored);
    });
  }

  private inTurn<Result>(document: DocumentModel, work: () => Promise<Result>): Promise<Result> {
    const entry = this.entries.get(document);
    if (!entry) return Promise.reject(new Error(`${document.name} has been closed.`));
    const result = entry.queue.then(work);
    entry.queue = result.catch(ignore);
    return result;
  }
}

/** An error's message with one full stop at its end. */
export function sentence(error: unknown): string {
  return messageOf(error).replace(/\.?$/, '.');
}
