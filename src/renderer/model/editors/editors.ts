import type { ConfigurationElement, Editors as EditorsApi, OpenEditorOptions, TextEdit } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import { baseName, type Location, schemeOf, UNTITLED } from '../../../protocol/documents';
import { messages } from '../../../protocol/messages';
import type { Desktop } from '../../../protocol/shell';
import { Emitter } from '../../../util/emitter';
import { messageOf } from '../../../util/errors';
import { isString, optional, shaped } from '../../../util/guards';
import { Cell, type Readable } from '../cell';
import { demand, type Elements } from '../contributions';
import type { Dialogs } from '../dialogs';
import type { Documents } from '../documents/documents';
import type { DocumentModel } from '../documents/model';
import { pathAfterMove } from '../documents/places';
import type { Dock } from '../layout/dock';
import type { Notifications } from '../notifications';
import { contentOf, editorsFor } from './choice';
import { Saving } from './saving';
import type { EditorTab, EditorTabs } from './tabs';

const MAX_RECENT = 10;
/** So that thousands of files do not use up the process's handles. */
const READ_AT_ONCE = 50;

const isCount = optional((value) => Number.isInteger(value) && Number(value) > 0);
const isEditOptions = shaped({ basedOn: optional(isString) });
const isOptions = shaped({ editor: optional(isString), line: isCount, column: isCount });

interface Dependencies {
  readonly contributed: Readable<Elements>;
  readonly documents: Documents;
  readonly tabs: EditorTabs;
  readonly dock: Pick<Dock, 'active' | 'reveal'>;
  readonly desktop: Pick<Desktop, 'chooseSavePath' | 'flushDrafts'>;
  readonly dialogs: Pick<Dialogs, 'ask'>;
  readonly notifications: Pick<Notifications, 'add'>;
}

/** The last step of opening a file that has been read: returns its tab, which is added if there is none yet. */
type Opening = () => EditorTab;

/** Opens and closes editors. Every document with unsaved changes has one. */
export class Editors implements EditorsApi {
  readonly saving: Saving;
  readonly closed = new Emitter<EditorTab>();
  private readonly recentFiles = new Cell<readonly string[]>([]);
  /** The files that were opened last, the latest first. */
  readonly recent: Readable<readonly string[]> = this.recentFiles;

  constructor(
    private readonly deps: Dependencies,
    recent: readonly string[] = [],
  ) {
    const { documents } = deps;
    this.recentFiles.set(recent);
    this.saving = new Saving({ ...deps, remember: (path) => this.remember(path) });
    documents.restated.on((document) => this.adopt(document));
    const adoptAll = (): void => documents.all.forEach((document) => this.adopt(document));
    documents.replaced.on(adoptAll);
    adoptAll();
  }

  get active(): EditorTab | undefined {
    return this.deps.tabs.get(this.deps.dock.active.get());
  }

  /** The tab's `<editor>` element. Absent while the bundle that contributes it is absent. */
  elementOf({ editor, document }: EditorTab): ConfigurationElement | undefined {
    return editor || !document ? this.deps.contributed.get().get(editor) : this.defaultFor(document);
  }

  async openEditor(path: string, options: OpenEditorOptions = {}): Promise<void> {
    if (!isString(path) || !path) throw new TypeError('openEditor() needs a path');
    if (!isOptions(options)) throw new TypeError('An editor is named by its id, and lines and columns count from 1');
    const { documents, dock } = this.deps;
    const tab = (await this.prepare(path, options.editor))();
    dock.reveal(tab.id);
    if (options.line) tab.position.set({ line: options.line, column: options.column ?? 1 });
    this.remember(tab.path);
    if (tab.document && schemeOf(tab.path)) await documents.check(tab.document);
  }

  /** Opens an empty document that has no file until it is saved. */
  async newDocument(name: string, editor: string): Promise<void> {
    await this.openEditor(`${UNTITLED}:${crypto.randomUUID().slice(0, 8)}/${name}`, { editor });
  }

  async readDocument(path: string, options?: { readonly stored?: boolean }): Promise<string> {
    const { tabs, documents } = this.deps;
    const document = await tabs.openExisting(path, 'text');
    try {
      return options?.stored ? await documents.readStored(document) : document.text;
    } finally {
      documents.release(document);
    }
  }

  async editDocument(
    path: string,
    change: string | readonly TextEdit[],
    options: { readonly basedOn?: string } = {},
  ): Promise<void> {
    if (!isEditOptions(options)) throw new TypeError('basedOn is the text that readDocument() gave');
    const { documents, desktop } = this.deps;
    const document = await documents.open(path);
    try {
      if (document.readOnly) throw new Error(`${document.name} is read-only.`);
      if (options.basedOn !== undefined && options.basedOn !== document.text) {
        const stale = new Error(messages.get('documents.stale', { name: document.name }));
        throw Object.assign(stale, { name: 'StaleEditError' });
      }
      document.history.seal();
      document.edit(change);
    } finally {
      documents.release(document);
    }
    await desktop.flushDrafts();
  }

  async moveDocument(from: string, to: string): Promise<void> {
    if (![from, to].every((path) => isString(path) && path)) throw new TypeError('moveDocument() needs two paths');
    const { documents, tabs } = this.deps;
    const [source, target] = await Promise.all([documents.locate(from), documents.locate(to)]);
    const pathAfter = (path: string): string | undefined => pathAfterMove(path, source, target);
    tabs.moveUnread(pathAfter);
    this.recentFiles.set([...new Set(this.recent.get().map((path) => pathAfter(path) ?? path))]);
    await documents.move(source, target);
  }

  /** Opens files for the user, and shows a notification for each file that cannot be opened. */
  async openEach(paths: readonly string[], editor?: string): Promise<void> {
    const { documents, tabs, dock } = this.deps;
    const openings: Opening[] = [];
    for (let start = 0; start < paths.length; start += READ_AT_ONCE) {
      const some = paths.slice(start, start + READ_AT_ONCE).map((path) => this.prepare(path, editor));
      for (const outcome of await Promise.allSettled(some)) {
        if (outcome.status === 'fulfilled') openings.push(outcome.value);
        else this.tell(messageOf(outcome.reason));
      }
    }
    let opened: EditorTab[] = [];
    tabs.together(() => (opened = openings.map((open) => open())));
    const last = opened.at(-1);
    if (!last) return;
    dock.reveal(last.id);
    this.remember(...opened.map(({ path }) => path));
    const provided = opened.flatMap(({ path, document }) => (schemeOf(path) && document) || []);
    await documents.checkEach((document) => provided.includes(document));
  }

  /**
   * Applies a change that an editor makes for the user. If the change comes after the tab has closed, the tab opens
   * again.
   */
  edit(document: DocumentModel, change: string | readonly TextEdit[], origin?: unknown): void {
    const { documents } = this.deps;
    if (document.readOnly) return this.tell(messages.get('documents.readOnly', { name: document.name }));
    documents.hold(document, this);
    try {
      document.edit(change, origin);
    } finally {
      documents.release(document, this);
    }
  }

  /**
   * Asks about each tab with unsaved changes, and then closes the others at once. Stops when the user keeps one open,
   * so that Cancel leaves the rest as they are.
   */
  async close(closing: readonly EditorTab[]): Promise<boolean> {
    const { tabs } = this.deps;
    const stillOpen = (): EditorTab[] => closing.filter(({ id }) => tabs.get(id));
    for (let unsaved; (unsaved = stillOpen().find(({ dirty }) => dirty));) {
      if (!(await this.closeUnsaved(unsaved))) return false;
    }
    tabs.together(() => stillOpen().forEach((tab) => this.remove(tab)));
    return true;
  }

  private async closeUnsaved(tab: EditorTab): Promise<boolean> {
    const { tabs, dock } = this.deps;
    /** Code can change a document behind a dialog. So an answer holds only for the text that it was asked about. */
    const givenUp = new Map<DocumentModel, string>();
    const isAtRisk = (document: DocumentModel): boolean =>
      document.dirty && tabs.holding(document).length === 1 && givenUp.get(document) !== document.text;
    for (let document; tabs.get(tab.id) && (document = [...tab.documents].find(isAtRisk));) {
      dock.reveal(tab.id);
      const { text } = document;
      const answer = await this.saving.askBeforeClosing(document);
      if (answer === 'discard') givenUp.set(document, text);
      else if (answer === 'cancel' || !(await this.saving.save(document))) return false;
    }
    this.remove(tab);
    return true;
  }

  private remove(tab: EditorTab): void {
    this.deps.tabs.remove(tab);
    this.closed.emit(tab);
  }

  private find(location: Location, editor: string | undefined): EditorTab | undefined {
    const { tabs, documents } = this.deps;
    const open = documents.at(location);
    const same = tabs.current.filter(({ document, path }) => (document ? document === open : path === location.path));
    return same.find((tab) => editor === undefined || (this.elementOf(tab)?.attributes.id ?? tab.editor) === editor);
  }

  private async prepare(path: string, wanted: string | undefined): Promise<Opening> {
    const { contributed, documents, tabs } = this.deps;
    const location = await documents.locate(path);
    const existing = this.find(location, wanted);
    if (existing) return () => existing;
    const name = baseName(location.path);
    const element = wanted ? demand(contributed.get(), 'editor', wanted) : editorsFor(contributed.get(), name)[0];
    if (!element) throw new Error(messages.get('documents.noEditor', { name }));
    // A file is open as text or as bytes, never as both.
    const open = documents.at(location);
    if (open && open.content !== contentOf(element) && !open.dirty) {
      for (const tab of tabs.holding(open)) if (!tab.dirty) tabs.remove(tab);
    }
    const document = await tabs.openExisting(location.path, contentOf(element));
    const reader = {};
    documents.hold(document, reader);
    return () => {
      const tab = this.find(location, wanted) ?? this.addTab(element, document);
      documents.release(document, reader);
      return tab;
    };
  }

  private addTab(element: ConfigurationElement | undefined, document: DocumentModel): EditorTab {
    return this.deps.tabs.add(element?.attributes.id ?? '', document);
  }

  /** Gives a document with unsaved changes a tab, if no tab holds it. */
  private adopt(document: DocumentModel): void {
    const { tabs } = this.deps;
    if (!document.dirty || tabs.holding(document).length > 0) return;
    const unread = tabs.all.get().find((tab) => !tab.document && tab.path === document.path);
    if (unread) tabs.join(unread, document);
    else this.addTab(this.defaultFor(document), document);
  }

  private defaultFor({ name, content }: DocumentModel): ConfigurationElement | undefined {
    return editorsFor(this.deps.contributed.get(), name).find((editor) => contentOf(editor) === content);
  }

  private remember(...paths: string[]): void {
    const latest = paths.filter((path) => schemeOf(path) !== UNTITLED).toReversed();
    if (latest.length > 0) this.recentFiles.set([...new Set([...latest, ...this.recent.get()])].slice(0, MAX_RECENT));
  }

  private tell(message: string): void {
    this.deps.notifications.add({ bundle: WORKBENCH, message, severity: 'error', buttons: [] });
  }
}
