/** Which bundle and which point are selected. The three views share this, so that each can link to the others. */
import { attempt } from 'penumbra.widgets.internal';
import { messages, workbench } from 'penumbra-rcp';
import { useSyncExternalStore } from 'react';

export interface Choice {
  readonly selected?: string;
  readonly query: string;
}

class SharedChoice {
  private choice: Choice = { query: '' };
  private readonly listeners = new Set<() => void>();

  constructor(private readonly view: string) {}

  readonly get = (): Choice => this.choice;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly select = (selected: string): void => this.update({ selected });

  readonly filter = (query: string): void => this.update({ query });

  /** Brings up the view, with the item selected and no filter to hide it. */
  show(selected: string): void {
    this.update({ selected, query: '' });
    attempt(messages.get('failed.show'), workbench.showView(this.view));
  }

  private update(change: Partial<Choice>): void {
    this.choice = { ...this.choice, ...change };
    for (const listener of this.listeners) listener();
  }
}

/** Selects by location. */
export const bundleChoice = new SharedChoice('penumbra.plugins.view');
export const pointChoice = new SharedChoice('penumbra.plugins.points');

export function useChoice({ subscribe, get }: SharedChoice): Choice {
  return useSyncExternalStore(subscribe, get);
}
