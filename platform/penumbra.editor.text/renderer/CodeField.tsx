import { history, historyKeymap, toggleComment } from '@codemirror/commands';
import { findNext, findPrevious, searchPanelOpen } from '@codemirror/search';
import { Annotation, Compartment, EditorState, type Extension, Prec } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { startCompletion } from '@codemirror/autocomplete';
import { type ReactNode, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import { FindBar, finding, openFind } from './FindBar';
import { setup } from './setup';
import { appearanceSlot, useAppearance } from './useAppearance';
import { languageSlot, useLanguage } from './useLanguage';
import './editor.css';

export interface CodeFieldProps {
  /** What a screen reader calls the field. */
  readonly label: string;
  readonly value: string;
  /** Without it, the field is read-only. */
  onChange?(value: string): void;
  /** The id of a contributed language. */
  readonly language?: string;
  /** Further CodeMirror extensions, which come before the editor's own. Keep the same object between renders. */
  readonly extensions?: Extension;
}

const ofProps = new Compartment();
const fromProps = Annotation.define<true>();

/** A document's editor leaves these to the workbench's commands, which a view does not get. */
const keys: Extension = [
  history(),
  keymap.of([
    ...historyKeymap,
    { key: 'Mod-f', run: (view) => (openFind(view), true) },
    { key: 'Mod-g', run: findNext, shift: findPrevious },
    { key: 'Mod-/', run: toggleComment },
    { key: 'Ctrl-Space', run: startCompletion },
  ]),
];

/** The text editor for a text that is no document, such as a query in a view. It fills its parent. */
export function CodeField({ label, value, onChange, language, extensions }: CodeFieldProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const [state, setState] = useState<EditorState>();
  const tell = useEffectEvent((text: string) => onChange?.(text));
  const firstValue = useEffectEvent(() => value);

  useLayoutEffect(() => {
    const follow = EditorView.updateListener.of((update) => {
      setState(update.state);
      const isTyped = update.transactions.some((each) => each.docChanged && !each.annotation(fromProps));
      if (isTyped) tell(update.state.doc.toString());
    });
    const made = new EditorView({
      parent: parent.current!,
      doc: firstValue(),
      extensions: [ofProps.of([]), languageSlot, appearanceSlot, keys, setup, finding, follow],
    });
    setView(made);
    return () => made.destroy();
  }, []);

  const readOnly = !onChange;
  useLayoutEffect(() => {
    const named = EditorView.contentAttributes.of({ 'aria-label': label });
    view?.dispatch({
      effects: ofProps.reconfigure([Prec.high(extensions ?? []), named, EditorState.readOnly.of(readOnly)]),
    });
  }, [view, label, readOnly, extensions]);

  useLayoutEffect(() => {
    if (!view || view.state.doc.eq(view.state.toText(value))) return;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: value }, annotations: fromProps.of(true) });
  }, [view, value]);

  useLanguage(view, { id: language });
  useAppearance(view);

  return (
    <div className="text-field text-editor">
      {view && state && searchPanelOpen(state) && <FindBar view={view} state={state} />}
      <div ref={parent} className="text-body" />
    </div>
  );
}
