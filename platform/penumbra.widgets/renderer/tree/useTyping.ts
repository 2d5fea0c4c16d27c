import { type RefObject, useEffect, useEffectEvent } from 'react';

/** After a pause this long, a letter starts a new word. */
const PAUSE_MS = 1000;

/** Chromium's way to get text from the keyboard and from input methods without a text field. */
interface EditContext extends EventTarget {
  readonly text: string;
  updateText(from: number, to: number, text: string): void;
  updateSelection(from: number, to: number): void;
}

/** Tells `onType` of the word that is being typed into the tree inside `root`. */
export function useTyping(root: RefObject<HTMLElement | null>, onType: (word: string) => void): void {
  const tell = useEffectEvent(onType);
  useEffect(() => {
    const tree = root.current!.querySelector('[role=tree]')!;
    const context = new (
      tree.ownerDocument.defaultView as never as { EditContext: new () => EditContext }
    ).EditContext();
    let typedAt = 0;
    const forgetOldWord = (event: Event): void => {
      if ((event as KeyboardEvent).isComposing || event.timeStamp - typedAt < PAUSE_MS) return;
      context.updateText(0, context.text.length, '');
      context.updateSelection(0, 0);
    };
    context.addEventListener('textupdate', ({ timeStamp }) => {
      typedAt = timeStamp;
      if (context.text) tell(context.text);
    });
    tree.addEventListener('keydown', forgetOldWord);
    Object.assign(tree, { editContext: context });
    return () => {
      tree.removeEventListener('keydown', forgetOldWord);
      Object.assign(tree, { editContext: null });
    };
  }, [root]);
}
