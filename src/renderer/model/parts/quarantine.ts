import type { ConfigurationElement } from '../../../api';
import { isOfPlatform } from '../../../protocol/bindings';
import type { Desktop, HangSuspects } from '../../../protocol/shell';
import { ignore } from '../../../util/async';
import type { Contributed } from '../contributions';
import type { Dock } from '../layout/dock';
import type { Parts } from './parts';

interface Targets {
  readonly contributed: Pick<Contributed, 'views' | 'editors'>;
  readonly dock: Pick<Dock, 'remove' | 'tabs'>;
  readonly parts: Pick<Parts, 'describe'>;
}

/**
 * Keeps out the views and editors that hung the previous page. It also tells the main process which one is running, in
 * case this page hangs.
 */
export class Quarantine {
  /** A bundle that is loaded again has new elements, and so a new chance. */
  private readonly held = new WeakSet<ConfigurationElement>();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly desktop: Pick<Desktop, 'noteBusy'>) {}

  /** Tells the main process whose work this task is, since a page that hangs can no longer be asked. */
  noteBusy(element: ConfigurationElement): void {
    if (isOfPlatform(element)) return;
    this.desktop.noteBusy(element.attributes.id).catch(ignore);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.desktop.noteBusy(undefined).catch(ignore));
  }

  /** An editor keeps its tab, which may stand for unsaved work. */
  keepOut({ held, closed }: HangSuspects, { contributed: { views, editors }, dock, parts }: Targets): void {
    for (const element of held.flatMap((id) => views.get().get(id) ?? editors.get().get(id) ?? [])) {
      this.held.add(element);
    }
    for (const tab of dock.tabs) if (closed.includes(parts.describe(tab).view ?? '')) dock.remove(tab);
  }

  holds(element: ConfigurationElement): boolean {
    return this.held.has(element);
  }

  release(element: ConfigurationElement): void {
    this.held.delete(element);
  }
}
