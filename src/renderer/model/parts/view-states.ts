import type { ViewStates as Stored } from '../../../protocol/layout';
import type { Desktop } from '../../../protocol/shell';
import { Emitter } from '../../../util/emitter';
import type { PartState } from './part';

const LONGEST_VALUE = 1_000_000;

/** What views and editors keep through `useViewState`. The main process gets each change at once. */
export class ViewStates {
  private readonly tabs: Map<string, Map<string, string>>;
  private readonly changed = new Emitter<string>();

  constructor(
    stored: Stored,
    private readonly desktop: Pick<Desktop, 'saveViewState' | 'dropViewState'>,
  ) {
    this.tabs = new Map(Object.entries(stored).map(([tab, values]) => [tab, new Map(Object.entries(values))]));
  }

  of(tab: string): PartState {
    return {
      read: (key) => this.tabs.get(tab)?.get(key),
      write: (key, json) => this.write(tab, String(key), json),
      subscribe: (listener) => this.changed.on((changed) => changed === tab && listener()),
    };
  }

  has(tab: string): boolean {
    return Boolean(this.tabs.get(tab)?.size);
  }

  /** Only for tabs whose component is not mounted. */
  forget(isGone: (tab: string) => boolean): void {
    for (const tab of [...this.tabs.keys()].filter(isGone)) {
      this.tabs.delete(tab);
      void this.desktop.dropViewState(tab);
    }
  }

  private write(tab: string, key: string, json: string | undefined): void {
    if (json && json.length > LONGEST_VALUE) {
      throw new RangeError(`The state "${key}" takes ${json.length} characters, and may take ${LONGEST_VALUE}`);
    }
    const values = this.tabs.get(tab) ?? new Map<string, string>();
    if (values.get(key) === json) return;
    if (json === undefined) values.delete(key);
    else values.set(key, json);
    this.tabs.set(tab, values);
    void this.desktop.saveViewState(tab, key, json);
    this.changed.emit(tab);
  }
}
