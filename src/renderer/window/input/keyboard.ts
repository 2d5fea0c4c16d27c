import { Emitter } from '../../../util/emitter';
import type { KeyboardFocus } from '../../model/commands/handlers';
import { focusedElement, isAboutText } from './fields';

/** Follows the keyboard through all windows. */
export class Keyboard implements KeyboardFocus {
  private readonly moved = new Emitter();
  /** A menu or the palette acts on what had the keyboard before it opened. */
  private target?: WeakRef<Element>;

  /** `currentDocument` returns the document of the window that the user is in. */
  constructor(private readonly currentDocument: () => Document) {}

  get document(): Document {
    return this.currentDocument();
  }

  subscribe(listener: () => void): () => void {
    return this.moved.on(listener);
  }

  watch(document: Document): void {
    document.defaultView?.addEventListener('focusin', () => {
      const focused = focusedElement(document);
      if (!document.activeElement?.closest('.wb-palette, [role=menu]')) {
        this.target = focused ? new WeakRef(focused) : undefined;
      }
      this.moved.emit();
    });
  }

  isInDialog(): boolean {
    // The keyboard can also be in a pop-up of a dialog, which is outside the dialog's element.
    return Boolean(this.element?.closest('dialog') ?? this.document.querySelector('.wb-backdrop'));
  }

  isAboutText(command: string): boolean {
    return isAboutText(command, this.element);
  }

  private get element(): Element | null {
    const element = this.target?.deref();
    return element?.isConnected ? element : null;
  }
}
