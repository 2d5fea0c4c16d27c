import { autocompletion } from '@codemirror/autocomplete';
import { indentUnit } from '@codemirror/language';
import { searchPanelOpen } from '@codemirror/search';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { baseName } from 'penumbra.widgets.internal';
import { bundle, messages, type OpenDocument, problems, type TextPosition } from 'penumbra-rcp';
import { useCommand, useLive, useViewState } from 'penumbra-rcp/react';
import { type ReactNode, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import { assistanceFor } from './assist';
import { FindBar, finding } from './FindBar';
import { indentationOf } from './indentation';
import { markProblems } from './marks';
import { moveTo, positionOf } from './positions';
import { setup } from './setup';
import { showDocument } from './sync';
import { appearanceSlot, useAppearance } from './useAppearance';
import { languageSlot, useLanguage } from './useLanguage';
import { serverSlot, useLanguageServer } from './useLanguageServer';
import { useTextCommands } from './useTextCommands';
import './editor.css';

export interface SourceEditorProps {
  /** From `useDocument`, so that a change of its path or its dirty state draws the editor again. */
  readonly document: OpenDocument;
  /** Each new object takes the cursor there, and the keyboard with it. */
  readonly position?: TextPosition;
}

/** Gathering the names of a longer text takes too long to do unasked. */
const LONGEST_COMPLETED = 500_000;

const ofFile = new Compartment();
const wrapping = new Compartment();

/** A document's text. It fills its parent, and takes its language, problems and completion from the document's path. */
export function SourceEditor({ document, position }: SourceEditorProps): ReactNode {
  const { path, readOnly, dirty } = document;
  const parent = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const [state, setState] = useState<EditorState>();
  const cursor = state && positionOf(state.doc, state.selection.main.head);

  useLayoutEffect(() => {
    const tell = EditorView.updateListener.of((update) => setState(update.state));
    const slots = [languageSlot, serverSlot, ofFile.of([]), wrapping.of([]), appearanceSlot];
    const shown = showDocument(document, parent.current!, [slots, setup, finding, tell]);
    setView(shown.view);
    return shown.dispose;
  }, [document]);

  useLayoutEffect(() => {
    view?.dispatch({ effects: ofFile.reconfigure(extensionsFor(view.state, path, readOnly)) });
  }, [view, path, readOnly]);

  const [wraps, setWraps] = useViewState('wrap', false);
  useLayoutEffect(() => {
    view?.dispatch({ effects: wrapping.reconfigure(wraps ? EditorView.lineWrapping : []) });
  }, [view, wraps]);
  useCommand(`${bundle.id}.wrap`, () => setWraps(!wraps), { checked: wraps });
  useTextCommands(view);
  useAppearance(view);
  const language = useLanguage(view, { path });
  useLanguageServer(view, language, path);

  const current = useLive(problems);
  useEffect(() => {
    if (view) markProblems(view, current?.filter(({ file }) => file === path) ?? [], dirty);
  }, [view, current, path, dirty]);

  useKeptCursor(view, cursor, `cursor in ${baseName(path)}`);
  useLayoutEffect(() => {
    if (!view || !position) return;
    moveTo(view, position);
    view.focus();
  }, [view, position]);

  return (
    <div className="pn-fill text-editor">
      {view && state && searchPanelOpen(state) && <FindBar view={view} state={state} />}
      <div ref={parent} className="text-body" />
      <div className="text-status">
        <span className="pn-spacer">{cursor && messages.get('editor.position', { ...cursor })}</span>
        {readOnly && <strong>{messages.get('editor.readOnly')}</strong>}
        <span>{language?.attributes.name ?? messages.get('editor.plain')}</span>
      </div>
    </div>
  );
}

function extensionsFor({ doc }: EditorState, path: string, readOnly: boolean): Extension {
  return [
    assistanceFor(path),
    autocompletion({ activateOnTyping: doc.length <= LONGEST_COMPLETED }),
    indentUnit.of(indentationOf(doc.sliceString(0, 10_000))),
    EditorState.readOnly.of(readOnly),
    EditorView.contentAttributes.of({ 'aria-label': messages.get('editor.label', { name: baseName(path) }) }),
  ];
}

/** A new view starts where the cursor last was. */
function useKeptCursor(view: EditorView | undefined, cursor: TextPosition | undefined, key: string): void {
  const [kept, keep] = useViewState<TextPosition | undefined>(key, undefined);
  const restore = useEffectEvent((fresh: EditorView) => kept && moveTo(fresh, kept));
  const store = useEffectEvent(() => cursor && keep(cursor));
  useLayoutEffect(() => void (view && restore(view)), [view]);
  useEffect(() => void store(), [cursor?.line, cursor?.column]);
}
