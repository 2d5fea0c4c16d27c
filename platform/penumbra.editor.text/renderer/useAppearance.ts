import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { bundle } from 'penumbra-rcp';
import { usePreference } from 'penumbra-rcp/react';
import { useLayoutEffect } from 'react';

const compartment = new Compartment();

/** An editor that uses the hook needs this among its extensions. */
export const appearanceSlot: Extension = compartment.of([]);

/** Follows the user's preferences for font size and tab width. */
export function useAppearance(view: EditorView | undefined): void {
  const fontSize = usePreference<number>(`${bundle.id}.fontSize`);
  const tabWidth = usePreference<number>(`${bundle.id}.tabWidth`);
  useLayoutEffect(() => {
    const size = EditorView.editorAttributes.of({ style: `--text-font-size: ${fontSize}px` });
    view?.dispatch({ effects: compartment.reconfigure([size, EditorState.tabSize.of(Math.round(tabWidth))]) });
    view?.requestMeasure();
  }, [view, fontSize, tabWidth]);
}
