import { type ComponentType, useEffect } from 'react';
import { flushSync } from 'react-dom';
import { createRoot, type Root } from 'react-dom/client';
import type { ConfigurationElement } from '../../api';
import { ignore } from '../../util/async';
import { isNamed } from '../../util/errors';
import { PartContext } from '../host/part';
import { followResizes } from '../host/resizes';
import { batched } from '../model/cell';
import { nameOf } from '../model/contributions';
import type { Blame } from '../model/feedback';
import type { Mounting } from '../model/parts/mounting';
import type { Parts } from '../model/parts/parts';
import type { Quarantine } from '../model/parts/quarantine';
import { liftEditContexts, restoreEditContexts } from './edit-contexts';
import { holdFocus, passFocusOn } from './focus';
import { asComponent } from './component';
import { explainReactError } from './react-errors';
import { trackScrolling } from './scrolling';

interface Dependencies {
  readonly parts: Pick<Parts, 'connect' | 'labels'>;
  readonly mounting: Pick<Mounting, 'markMounted'>;
  readonly quarantine: Pick<Quarantine, 'holds' | 'noteBusy'>;
  readonly blame: Blame;
}

interface Island {
  /** A `<view>` or an `<editor>`. */
  readonly element: ConfigurationElement;
  readonly container: HTMLElement;
  readonly root: Root;
  restoreScrolling(): void;
  onFailure(error: unknown): void;
}

const INPUTS = ['pointerdown', 'click', 'keydown', 'input'];

/**
 * Gives each view and editor a React root of its own. An error boundary would not do: what a component throws while it
 * unmounts passes its boundary, and would take the whole workbench down. A root belongs to its tab and not to a window,
 * so a component keeps its state when the tab moves.
 */
export class Islands {
  private readonly byTab = new Map<string, Island>();

  constructor(private readonly deps: Dependencies) {
    const { labels } = deps.parts;
    const prune = (): void => {
      for (const [tab, { element }] of this.byTab) if (labels.get().get(tab)?.element !== element) this.end(tab);
    };
    labels.subscribe(batched(prune));
  }

  /**
   * Asks for the code of views that are about to be shown, so that the main process prepares it while the window draws
   * its frame. A failure is met again, and reported, when the view is shown.
   */
  preload(tabs: readonly string[]): void {
    const { parts, quarantine } = this.deps;
    for (const tab of tabs) {
      const element = parts.labels.get().get(tab)?.element;
      if (element?.name === 'view' && !quarantine.holds(element)) loadComponent(element).catch(ignore);
    }
  }

  /** Shows a tab's component in `place`, and loads it first if need be. Returns the function that takes it out. */
  show(tab: string, element: ConfigurationElement, place: HTMLElement, onFailure: Island['onFailure']): () => void {
    if (this.byTab.get(tab)?.element !== element) this.end(tab);
    const island = this.byTab.get(tab) ?? this.start(tab, element, place.ownerDocument);
    const { container } = island;
    island.onFailure = onFailure;
    liftEditContexts(container);
    place.append(container);
    restoreEditContexts(container);
    if (container.hasChildNodes()) {
      followResizes(container);
      passFocusOn(place.ownerDocument);
      island.restoreScrolling();
    }
    return () => {
      if (container.parentNode !== place) return;
      holdFocus(container);
      liftEditContexts(container);
      container.remove();
    };
  }

  private start(tab: string, element: ConfigurationElement, document: Document): Island {
    const { parts, quarantine, blame } = this.deps;
    const isWanted = (): boolean => this.byTab.get(tab) === island;
    const fail = (what: string, error: unknown): void => {
      // A bundle that stops while its view loads has done nothing wrong.
      if (!isNamed(error, 'Stopped'))
        blame(element.contributor, `The ${element.name} "${nameOf(element)}" ${what}`, error);
      if (!isWanted()) return;
      this.end(tab);
      island.onFailure(error);
    };
    const container = document.createElement('div');
    for (const type of INPUTS) container.addEventListener(type, () => quarantine.noteBusy(element), true);
    const root = createRoot(container, {
      onUncaughtError: (error, { componentStack }) => fail('failed', explainReactError(error, componentStack)),
    });
    const island: Island = { element, container, root, restoreScrolling: trackScrolling(container), onFailure: ignore };
    this.byTab.set(tab, island);
    const draw = (Content: ComponentType): void => {
      if (!isWanted()) return;
      const part = (
        <PartContext value={parts.connect(tab)}>
          <Content />
          <Arrival container={container} onMount={() => this.deps.mounting.markMounted(tab)} />
        </PartContext>
      );
      quarantine.noteBusy(element);
      flushSync(() => root.render(part));
    };
    loadComponent(element).then(draw, (error) => isWanted() && fail('could not load', error));
    return island;
  }

  private end(tab: string): void {
    const island = this.byTab.get(tab);
    if (!island) return;
    this.byTab.delete(tab);
    holdFocus(island.container);
    island.container.remove();
    // React cannot unmount one root while it works on another.
    queueMicrotask(() => island.root.unmount());
  }
}

/**
 * Reports that the component has really been drawn. That can be later than its first render, since it may wait for a
 * document.
 */
function Arrival({ container, onMount }: { container: HTMLElement; onMount(): () => void }): null {
  useEffect(() => {
    passFocusOn(container.ownerDocument);
    return onMount();
  }, [container, onMount]);
  return null;
}

async function loadComponent(element: ConfigurationElement): Promise<ComponentType> {
  return asComponent(await element.loadClass('class'), element.attributes.class);
}
