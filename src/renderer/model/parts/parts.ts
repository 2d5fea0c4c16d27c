import type { ConfigurationElement } from '../../../api';
import { schemeOf } from '../../../protocol/documents';
import { EDITOR_AREA, isEditorTab } from '../../../protocol/layout';
import { messages } from '../../../protocol/messages';
import { groupBy } from '../../../util/group';
import { Cell, type Readable } from '../cell';
import type { ActivePart } from '../commands/context';
import type { PartHandlers } from '../commands/part-handlers';
import type { Selections } from '../commands/selections';
import { type Elements, nameOf } from '../contributions';
import type { Documents } from '../documents/documents';
import type { DocumentModel } from '../documents/model';
import type { Editors } from '../editors/editors';
import type { EditorTab, EditorTabs } from '../editors/tabs';
import type { Dock } from '../layout/dock';
import { isInEditorArea } from '../layout/editor-area';
import { viewOfTab } from '../layout/instances';
import type { Part, PartDocuments } from './part';
import type { ViewStates } from './view-states';

/** How long a document that a component has asked for stays open if the component does not go on to hold it. */
const UNCLAIMED_MS = 10_000;

interface Dependencies {
  readonly views: Readable<Elements>;
  readonly contributed: Readable<Elements>;
  readonly dock: Dock;
  readonly tabs: EditorTabs;
  readonly editors: Editors;
  readonly documents: Documents;
  readonly states: ViewStates;
  readonly selections: Pick<Selections, 'activate' | 'publish' | 'withdraw'>;
  readonly handlers: Pick<PartHandlers, 'add'>;
}

/** What a tab shows. */
export interface Label {
  readonly text: string;
  /** Tells it from another tab with the same text. */
  readonly hint?: string;
  readonly tooltip?: string;
  readonly dirty?: boolean;
  /** The `<view>` or `<editor>` element. Absent while the bundle that contributes it is absent. */
  readonly element?: ConfigurationElement;
}

/** Views and editors alike: what each tab is called, what it gives its component, and how it closes. */
export class Parts {
  private readonly state = {
    labels: new Cell<ReadonlyMap<string, Label>>(new Map()),
    active: new Cell<ActivePart | undefined>(undefined),
    failed: new Cell<readonly string[]>([]),
  };
  /** By tab. */
  readonly labels: Readable<ReadonlyMap<string, Label>> = this.state.labels;
  readonly active: Readable<ActivePart | undefined> = this.state.active;
  /** The tabs that show an error. */
  readonly failed: Readable<readonly string[]> = this.state.failed;
  readonly states: Pick<ViewStates, 'has' | 'forget'>;
  private readonly titles = new Map<string, string>();

  constructor(private readonly deps: Dependencies) {
    const { views, contributed, dock, tabs, states } = deps;
    this.states = states;
    for (const source of [views, contributed, tabs.all, dock.windows]) source.subscribe(() => this.update());
    dock.active.subscribe(() => this.publishActive());
    tabs.all.subscribe(() => states.forget((tab) => isEditorTab(tab) && !tabs.get(tab)));
    this.update();
  }

  describe(tab: string): ActivePart {
    const { views, tabs, editors } = this.deps;
    const editor = tabs.get(tab);
    if (!editor) return isInEditorArea(tab) ? { tab } : { tab, view: viewOfTab(views.get(), tab).id };
    const { path: uri, name, dirty } = editor;
    const document = { uri, name, dirty, ...(schemeOf(uri) ? {} : { path: uri }) };
    return { tab, editor: editors.elementOf(editor)?.attributes.id ?? editor.editor, document };
  }

  /** Asks about unsaved changes first. If the user cancels, the remaining tabs stay open. */
  async close(ids: readonly string[]): Promise<void> {
    const { dock, tabs, editors } = this.deps;
    const views = ids.filter((id) => !tabs.get(id) && id !== EDITOR_AREA);
    if (!(await editors.close(ids.flatMap((id) => tabs.get(id) ?? [])))) return;
    for (const id of views) dock.remove(id);
    dock.focus();
  }

  /** Marks a tab as failed. Returns the function that takes the mark off. */
  markFailed(tab: string): () => void {
    const { failed } = this.state;
    failed.set([...failed.get(), tab]);
    return () => failed.set(failed.get().filter((other) => other !== tab));
  }

  /** What the hooks of one mounting of a tab's component work with. */
  connect(tab: string): Part {
    const { views, tabs, states, selections, handlers } = this.deps;
    const { view, editor } = this.describe(tab);
    return {
      tab,
      view,
      editor,
      instance: view === undefined ? undefined : viewOfTab(views.get(), tab).instance,
      state: states.of(tab),
      documents: this.documentsOf(tabs.get(tab)),
      setTitle: (title) => {
        if (title === undefined) this.titles.delete(tab);
        else this.titles.set(tab, title);
        this.update();
      },
      publishSelection: (selection) => selections.publish(tab, selection),
      withdrawSelection: () => selections.withdraw(tab),
      handle: (handler) => handlers.add(tab, handler),
    };
  }

  private documentsOf(tab: EditorTab | undefined): PartDocuments {
    const { documents, tabs, editors } = this.deps;
    const opening = new Map<string, Promise<DocumentModel>>();
    // A component follows its document through Save As. The references are weak, since a view may show any number of
    // files in turn.
    const found = new Map<string, WeakRef<DocumentModel>>();
    const open = async (path: string): Promise<DocumentModel> => {
      const document = await documents.open(path);
      found.set(path, new WeakRef(document));
      opening.delete(path);
      // The component may have asked for another document meanwhile, or have been closed.
      setTimeout(() => documents.release(document), UNCLAIMED_MS);
      return document;
    };
    return {
      find: (path) => {
        if (path === undefined && tab?.document) return tab.document;
        if (typeof path !== 'string' || !path) throw new TypeError('Outside an editor, useDocument() needs a path');
        const known = found.get(path)?.deref();
        const document = known && documents.all.includes(known) ? known : documents.peek(path);
        if (!document && !opening.has(path)) opening.set(path, open(path));
        return opening.get(path) ?? (document as DocumentModel);
      },
      hold: (document) => {
        const holder = {};
        documents.hold(document, holder);
        if (tab) tabs.join(tab, document);
        return () => documents.release(document, holder);
      },
      edit: (document, change, origin) => editors.edit(document, change, origin),
      onReveal: (listener) => {
        const deliver = (): void => {
          const position = tab?.position.get();
          tab?.position.set(undefined);
          if (position) listener(position);
        };
        // By then the editor's own effects have run.
        queueMicrotask(deliver);
        return tab?.position.subscribe(deliver) ?? (() => undefined);
      },
    };
  }

  private update(): void {
    const { dock, tabs } = this.deps;
    const names = dock.names.get();
    const namesakes = groupBy(tabs.all.get(), ({ name }) => name);
    const labels = new Map(dock.tabs.map((tab) => [tab, this.labelOf(tab, names[tab] ?? tab, namesakes)]));
    dock.rename(Object.fromEntries(Array.from(labels, ([tab, label]) => [tab, spell(label)])));
    const before = this.labels.get();
    const isSame = ([id, label]: [string, Label]): boolean =>
      (['text', 'hint', 'tooltip', 'dirty', 'element'] as const).every((key) => before.get(id)?.[key] === label[key]);
    if (before.size !== labels.size || ![...labels].every(isSame)) this.state.labels.set(labels);
    this.publishActive();
  }

  private publishActive(): void {
    const { dock, selections } = this.deps;
    const tab = dock.active.get();
    const part = tab === undefined ? undefined : this.describe(tab);
    if (JSON.stringify(part) === JSON.stringify(this.active.get())) return;
    this.state.active.set(part);
    selections.activate(tab);
  }

  private labelOf(tab: string, stored: string, namesakes: ReadonlyMap<string, readonly EditorTab[]>): Label {
    const { views, tabs, editors } = this.deps;
    const title = this.titles.get(tab);
    const editor = tabs.get(tab);
    if (!editor) {
      const { id, instance } = viewOfTab(views.get(), tab);
      const element = views.get().get(id);
      // An instance that has not been shown yet goes by the title that it last had.
      const name = element && instance === undefined ? nameOf(element) : stored;
      return { text: tab === EDITOR_AREA ? messages.get('frame.editors') : (title ?? name), element };
    }
    const { name, path, dirty } = editor;
    const element = editors.elementOf(editor);
    const twins = title ? [] : (namesakes.get(name) ?? []).filter((other) => other !== editor);
    const folders = [path, ...twins.map((twin) => twin.path)];
    const hint = twins.some((twin) => twin.path === path) ? element && nameOf(element) : distinguish(folders);
    return { text: title ?? name, hint, tooltip: path, dirty, element };
  }
}

/** All that a label says, as one text for screen readers. */
function spell({ text, hint, dirty }: Label): string {
  const title = hint ? `${text} (${hint})` : text;
  return dirty ? messages.get('tab.unsaved', { title }) : title;
}

/** The name of a folder that tells the first path from the others: the nearest one to the file in which they differ. */
function distinguish([path = '', ...others]: readonly string[]): string | undefined {
  if (others.length === 0 || schemeOf(path)) return undefined;
  const upwards = (each: string): string[] => each.split(/[/\\]/).toReversed();
  const rest = others.map(upwards);
  return upwards(path).find((name, depth) => rest.some((names) => names[depth] !== name));
}
