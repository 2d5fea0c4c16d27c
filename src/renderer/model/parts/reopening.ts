import { schemeOf, UNTITLED } from '../../../protocol/documents';
import type { Readable } from '../cell';
import type { Elements } from '../contributions';
import type { Editors } from '../editors/editors';
import type { EditorTabs } from '../editors/tabs';
import type { Dock } from '../layout/dock';
import { viewOfTab } from '../layout/instances';
import type { Perspectives } from '../layout/perspectives';

const MAX_REMEMBERED = 100;

type Closed =
  | { readonly kind: 'view'; readonly tab: string }
  | { readonly kind: 'editor'; readonly path: string; readonly editor: string };

interface Dependencies {
  readonly views: Readable<Elements>;
  readonly contributed: Readable<Elements>;
  readonly dock: Pick<Dock, 'closed' | 'viewClosed'>;
  readonly tabs: Pick<EditorTabs, 'all'>;
  readonly editors: Pick<Editors, 'closed' | 'openEach'>;
  readonly perspectives: Pick<Perspectives, 'showView'>;
}

/** Remembers the views and editors that were closed, to bring them back in reverse order. */
export class Reopening {
  /** The latest last. */
  private closed: readonly Closed[] = [];

  constructor(private readonly deps: Dependencies) {
    deps.dock.viewClosed.on((tab) => this.remember({ kind: 'view', tab }));
    deps.editors.closed.on(({ path, editor }) => {
      if (schemeOf(path) !== UNTITLED) this.remember({ kind: 'editor', path, editor });
    });
  }

  async reopenLast(): Promise<void> {
    const { views, contributed, editors, perspectives } = this.deps;
    const last = this.closed.findLast((each) => this.canReopen(each));
    if (!last) return;
    this.closed = this.closed.filter((each) => each !== last);
    if (last.kind === 'editor') {
      return editors.openEach([last.path], contributed.get().has(last.editor) ? last.editor : undefined);
    }
    const { id, instance } = viewOfTab(views.get(), last.tab);
    perspectives.showView(id, instance);
  }

  private canReopen(closed: Closed): boolean {
    const { views, dock, tabs } = this.deps;
    if (closed.kind === 'editor') {
      return !tabs.all.get().some(({ path, editor }) => path === closed.path && editor === closed.editor);
    }
    return dock.closed.includes(closed.tab) && views.get().has(viewOfTab(views.get(), closed.tab).id);
  }

  private remember(closed: Closed): void {
    const others = this.closed.filter((each) => JSON.stringify(each) !== JSON.stringify(closed));
    this.closed = [...others, closed].slice(-MAX_REMEMBERED);
  }
}
