import type { ClaimedKeys, WindowServices } from '../../../protocol/windows';
import { batched } from '../../model/cell';
import type { Commands } from '../../model/commands/commands';
import type { Strokes } from '../../model/commands/strokes';
import type { Dock } from '../../model/layout/dock';
import type { OwnWindow } from '../provided';
import { focusedElement } from './fields';
import { isModal } from './keys';

interface Dependencies {
  readonly commands: Pick<Commands, 'revision'>;
  readonly desktop: Pick<WindowServices, 'claimKeys'>;
  readonly dock: Pick<Dock, 'active' | 'reveal'>;
  readonly strokes: Strokes;
}

/** A page hears nothing of what happens in its frames. So while one has the keyboard, the main process passes keys on. */
export class FrameKeys {
  /** The windows in which a frame has the keyboard, each with its claim as JSON. */
  private readonly framed = new Map<string, { readonly document: Document; claim?: string }>();

  constructor(private readonly deps: Dependencies) {
    const update = batched(() => this.update());
    for (const source of [deps.commands.revision, deps.strokes.unfinished]) source.subscribe(update);
  }

  watch({ id, document }: OwnWindow): void {
    const onBlur = (): void => {
      if (!hasFramedFocus(document)) return;
      this.framed.set(id, { document });
      if (document.hasFocus()) this.activate(document);
      this.update();
    };
    // During the event, the keyboard is still on its way.
    document.defaultView?.addEventListener('blur', () => setTimeout(onBlur));
    document.defaultView?.addEventListener('focus', () => setTimeout(() => this.update()));
  }

  press(id: string, meanings: readonly string[], isRepeat: boolean): void {
    const { strokes } = this.deps;
    const document = this.framed.get(id)?.document;
    // No event tells of a click that goes from one frame into another.
    if (document) this.activate(document);
    if (document && isModal(document)) return;
    if (!strokes.press({ meanings, isRepeat, isFree: () => false })) strokes.zoom(meanings);
  }

  private activate(document: Document): void {
    const { dock } = this.deps;
    const tab = document.activeElement?.closest<HTMLElement>('[data-tab]')?.dataset.tab;
    if (tab !== undefined && tab !== dock.active.get()) dock.reveal(tab);
  }

  private update(): void {
    const { desktop, strokes } = this.deps;
    for (const [id, entry] of this.framed) {
      const isFramed = hasFramedFocus(entry.document);
      const keys: ClaimedKeys = isFramed && !isModal(entry.document) ? strokes.claimFromFrame() : [];
      if (!isFramed) this.framed.delete(id);
      if (JSON.stringify(keys) !== entry.claim) void desktop.claimKeys(id, keys);
      entry.claim = JSON.stringify(keys);
    }
  }
}

function hasFramedFocus(document: Document): boolean {
  return document.defaultView !== null && focusedElement(document)?.localName === 'iframe';
}
