/** What every text editor has, whatever its file. */
import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, indentWithTab } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { closeSearchPanel, highlightSelectionMatches } from '@codemirror/search';
import { EditorState, type Extension, Prec } from '@codemirror/state';
import { drawSelection, dropCursor, EditorView, keymap, lineNumbers, rectangularSelection } from '@codemirror/view';
import { highlightActiveLine, highlightActiveLineGutter, highlightSpecialChars } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { log } from 'penumbra-rcp';
import { marks } from './marks';

/** The workbench's own colours, so that a theme needs no word about the editor. */
const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], color: 'var(--pn-accent)' },
  { tag: [tags.string, tags.attributeValue, tags.regexp], color: 'var(--pn-success)' },
  { tag: [tags.number, tags.bool, tags.null, tags.atom, tags.escape, tags.character], color: 'var(--pn-error)' },
  { tag: [tags.attributeName, tags.typeName, tags.className], color: 'var(--pn-warning)' },
  { tag: [tags.propertyName, tags.function(tags.variableName)], color: 'var(--pn-info)' },
  { tag: [tags.meta, tags.angleBracket], color: 'var(--pn-text-muted)' },
  { tag: tags.comment, color: 'var(--pn-text-muted)', fontStyle: 'italic' },
]);

export const setup: Extension = [
  marks,
  EditorView.contentAttributes.of({ tabindex: '0', 'data-autofocus': '' }),
  lineNumbers(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  highlightSelectionMatches({ minSelectionLength: 2 }),
  drawSelection(),
  dropCursor(),
  rectangularSelection(),
  EditorState.allowMultipleSelections.of(true),
  syntaxHighlighting(colours),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  autocompletion({ icons: false, activateOnCompletion: ({ type }) => type === 'opening' }),
  Prec.highest(keymap.of([{ key: 'Tab', run: acceptCompletion }])),
  keymap.of([
    { key: 'Escape', run: closeSearchPanel },
    indentWithTab,
    ...closeBracketsKeymap,
    // Toggle Comment is a command, whose key the user may change.
    ...defaultKeymap.filter(({ key }) => key !== 'Mod-/'),
  ]),
  // A dropped file is the workbench's to open or install, and is not poured into the text.
  EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
  EditorView.exceptionSink.of((error: unknown) => log.error('The text editor met an error', error)),
];
