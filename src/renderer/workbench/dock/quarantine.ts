import type { ConfigurationElement } from '../../../api';
import type { Desktop } from '../../../protocol/shell';
import { ignore } from '../../../util/async';

const INPUTS = ['pointerdown', 'click', 'keydown', 'input'];

/** Keeps out the views and editors that hung the last page, and leaves word of the one that may hang this one. */
export class Quarantine {
  /** A bundle that is loaded again has new elements, and so a new chance. */
  readonly held = new WeakSet<ConfigurationElement>();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly desktop: Pick<Desktop, 'noteBusy'>) {}

  /** Tells the main process whose work this task is, since a page that hangs can no longer be asked. */
  noteBusy({ contributor, attributes }: ConfigurationElement): void {
    if (contributor.startsWith('penumbra.')) return;
    this.desktop.noteBusy(attributes.id).catch(ignore);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.desktop.noteBusy(undefined).catch(ignore));
  }

  noteInput(container: HTMLElement, view: ConfigurationElement): void {
    for (const type of INPUTS) container.addEventListener(type, () => this.noteBusy(view), true);
  }
}
