import { history, historyKeymap } from '@codemirror/commands';
import { MergeView } from '@codemirror/merge';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { type DialogProps, messages } from 'penumbra-rcp';
import { type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { setup } from './setup';
import { appearanceSlot, useAppearance } from './useAppearance';
import { languageSlot, useLanguage } from './useLanguage';
import './editor.css';
import './comparison.css';

export interface Texts {
  readonly path: string;
  readonly stored: string;
  readonly edited: string;
}

/** Two texts that differ a great deal are compared less exactly, so that the window does not stand still. */
const DIFF_LIMIT_MS = 1000;

/** The file on the left and the user's text on the right. It closes with what the right side has become. */
export function Comparison({ input: { path, stored, edited }, close }: DialogProps<Texts, string>): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const [merge, setMerge] = useState<MergeView>();
  const [left, right] = [messages.get('compare.stored'), messages.get('compare.edited')];

  useLayoutEffect(() => {
    const { ownerDocument } = parent.current!;
    const made = new MergeView({
      parent: parent.current!,
      root: ownerDocument,
      a: { doc: stored, extensions: [side(left), EditorState.readOnly.of(true)] },
      b: { doc: edited, extensions: [side(right), history(), keymap.of(historyKeymap)] },
      collapseUnchanged: {},
      diffConfig: { timeout: DIFF_LIMIT_MS },
      revertControls: 'a-to-b',
      renderRevertControl: () => takeButton(ownerDocument),
    });
    setMerge(made);
    return () => made.destroy();
  }, [stored, edited, left, right]);
  useLanguage(merge?.a, { path });
  useLanguage(merge?.b, { path });
  useAppearance(merge?.a);
  useAppearance(merge?.b);

  return (
    <div className="text-editor text-comparison">
      <div className="text-sides" aria-hidden>
        <strong>{left}</strong>
        <strong>{right}</strong>
      </div>
      <div ref={parent} className="text-body" />
      <div className="text-buttons">
        <button type="button" onClick={() => close()}>
          {messages.get('compare.cancel')}
        </button>
        <button type="button" className="pn-primary" onClick={() => close(merge?.b.state.doc.toString())}>
          {messages.get('compare.apply')}
        </button>
      </div>
    </div>
  );
}

function side(label: string): Extension {
  return [
    languageSlot,
    appearanceSlot,
    setup,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': label }),
  ];
}

function takeButton(owner: Document): HTMLElement {
  const button = owner.createElement('button');
  button.textContent = '→';
  button.title = button.ariaLabel = messages.get('compare.take');
  // CodeMirror listens for the pointer only. A click without one comes from the keyboard.
  button.addEventListener('click', ({ detail }) => {
    if (detail === 0) button.dispatchEvent(new MouseEvent('mousedown', { bubbles: true, cancelable: true }));
  });
  return button;
}
