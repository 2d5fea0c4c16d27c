import type { TextPosition } from '../../../api';
import { baseName, type Content, schemeOf, UNTITLED } from '../../../protocol/documents';
import { EDITOR_TAB, type StoredEditor, type Workspace } from '../../../protocol/layout';
import { messages } from '../../../protocol/messages';
import { Cell, type Readable } from '../cell';
import type { Documents } from '../documents/documents';
import type { DocumentModel } from '../documents/model';

/** An editor's tab. Its document is read when it is first shown. */
export class EditorTab {
  /** Its own document and those that the editor has asked for since. */
  readonly documents = new Set<DocumentModel>();
  /** A place that the editor has yet to show. */
  readonly position = new Cell<TextPosition | undefined>(undefined);
  document?: DocumentModel;

  constructor(
    readonly id: string,
    /** The id of the editor. It is empty for unsaved work that no installed editor could open. */
    readonly editor: string,
    /** Its path until its document has been read. */
    public storedPath: string,
  ) {}

  get path(): string {
    return this.document?.path ?? this.storedPath;
  }

  get name(): string {
    return baseName(this.path);
  }

  get dirty(): boolean {
    return [...this.documents].some(({ dirty }) => dirty);
  }
}

/** The open editors and the documents that they hold. */
export class EditorTabs {
  private readonly open = new Cell<readonly EditorTab[]>([]);
  private byId = new Map<string | undefined, EditorTab>();
  /** Changes that `together` has yet to publish. */
  private pending?: readonly EditorTab[];
  /** The cell is set again whenever a tab changes, or the state of one of its documents. */
  readonly all: Readable<readonly EditorTab[]> = this.open;

  constructor(
    private readonly documents: Documents,
    stored: Workspace['editors'] = {},
  ) {
    const tabs = Object.entries(stored).map(([id, { editor, path, joined }]) => {
      const tab = new EditorTab(id, editor, path);
      tab.document = documents.peek(path);
      for (const recovered of [path, ...joined].flatMap((each) => documents.peek(each) ?? []))
        this.hold(tab, recovered);
      return tab;
    });
    this.publish(tabs);
    documents.restated.on(() => this.publish());
    documents.replaced.on((document) => this.withdraw(document));
  }

  /** The open tabs, with the changes that are not published yet. */
  get current(): readonly EditorTab[] {
    return this.pending ?? this.all.get();
  }

  /** Publishes all that `work` changes at once, since each publication costs as much as there are tabs. */
  together(work: () => void): void {
    this.pending = this.current;
    try {
      work();
    } finally {
      const tabs = [...this.current];
      this.pending = undefined;
      this.publish(tabs);
    }
  }

  get(id: string | undefined): EditorTab | undefined {
    return this.byId.get(id);
  }

  holding(document: DocumentModel): EditorTab[] {
    return this.current.filter(({ documents }) => documents.has(document));
  }

  add(editor: string, document: DocumentModel): EditorTab {
    const tab = new EditorTab(EDITOR_TAB + crypto.randomUUID().slice(0, 8), editor, document.path);
    tab.document = document;
    this.hold(tab, document);
    this.publish([...this.current, tab]);
    return tab;
  }

  /** Reads the tab's document, unless it has it. */
  async load(tab: EditorTab, content: Content): Promise<void> {
    if (tab.document) return;
    const document = await this.openExisting(tab.path, content);
    if (!this.get(tab.id)) return this.documents.release(document);
    tab.document = document;
    this.hold(tab, document);
    this.publish();
  }

  async openExisting(path: string, content: Content): Promise<DocumentModel> {
    const document = await this.documents.open(path, content);
    if (document.hasFile || document.dirty || schemeOf(path) === UNTITLED) return document;
    this.documents.release(document);
    throw new Error(messages.get('documents.noFile', { name: document.name, path: document.path }));
  }

  join(tab: EditorTab, document: DocumentModel): void {
    if (tab.documents.has(document) || !this.get(tab.id)) return;
    this.hold(tab, document);
    this.publish();
  }

  /** Removes the tab. Unsaved changes are discarded, unless another tab also holds their document. */
  remove(tab: EditorTab): void {
    if (!this.get(tab.id)) return;
    for (const document of tab.documents) if (document.dirty && this.holding(document).length === 1) document.discard();
    this.publish(this.current.filter((other) => other !== tab));
    for (const document of tab.documents) this.documents.release(document, tab);
  }

  /** Has the tabs whose documents are still unread follow a move. */
  moveUnread(pathAfter: (path: string) => string | undefined): void {
    for (const tab of this.current) if (!tab.document) tab.storedPath = pathAfter(tab.path) ?? tab.path;
    this.publish();
  }

  readStored(): Workspace['editors'] {
    const toStored = ({ editor, path, document, documents }: EditorTab): StoredEditor => {
      const joined = [...documents].filter((each) => each !== document && each.dirty);
      return { editor, path, joined: joined.map((each) => each.path) };
    };
    return Object.fromEntries(this.current.map((tab) => [tab.id, toStored(tab)]));
  }

  /**
   * Closes the tabs of a document that is gone. Other documents in those tabs stay open if they have unsaved changes.
   */
  private withdraw(gone: DocumentModel): void {
    const closing = this.current.filter(({ document }) => document === gone);
    for (const tab of this.current) tab.documents.delete(gone);
    this.publish(this.current.filter((tab) => !closing.includes(tab)));
    for (const tab of closing) for (const document of tab.documents) this.documents.release(document, tab);
  }

  private hold(tab: EditorTab, document: DocumentModel): void {
    tab.documents.add(document);
    this.documents.hold(document, tab);
  }

  private publish(tabs: readonly EditorTab[] = [...this.current]): void {
    if (this.pending) return void (this.pending = tabs);
    this.byId = new Map(tabs.map((tab) => [tab.id, tab]));
    this.open.set(tabs);
  }
}
