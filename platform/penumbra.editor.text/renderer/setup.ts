/** What every text editor has, whatever its file. */
import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, indentWithTab } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { closeSearchPanel, highlightSelectionMatches } from '@codemirror/search';
import { EditorState, type Extension, Prec } from '@codemirror/state';
import { drawSelection, dropCursor, EditorView, keymap, lineNumbers, rectangularSelection } from '@codemirror/view';
import { highlightActiveLine, highlightActiveLineGutter, highlightSpecialChars } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { log, messages } from 'penumbra-rcp';
import { marks } from './marks';

/** A theme may set `--pn-syntax-NAME`. Where it does not, the colour is one of the workbench's own. */
function colour(name: string, otherwise: string): string {
  return `var(--pn-syntax-${name}, var(--pn-${otherwise}))`;
}

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], color: colour('keyword', 'accent') },
  { tag: tags.heading, color: colour('keyword', 'accent'), fontWeight: '600' },
  { tag: [tags.string, tags.attributeValue, tags.regexp, tags.inserted], color: colour('string', 'success') },
  {
    tag: [tags.number, tags.bool, tags.null, tags.atom, tags.escape, tags.character, tags.deleted],
    color: colour('literal', 'error'),
  },
  { tag: [tags.attributeName, tags.typeName, tags.className], color: colour('type', 'warning') },
  { tag: [tags.propertyName, tags.function(tags.variableName), tags.link], color: colour('property', 'info') },
  { tag: [tags.meta, tags.angleBracket], color: colour('meta', 'text-muted') },
  { tag: tags.comment, color: colour('comment', 'text-muted'), fontStyle: 'italic' },
  { tag: tags.emphasis, fontStyle: 'italic' },
  { tag: tags.strong, fontWeight: '600' },
]);

/** What CodeMirror itself says, mostly to screen readers. It knows each phrase by its English. */
const phrases = EditorState.phrases.of({
  '$ unchanged lines': messages.get('phrase.unchanged'),
  Completions: messages.get('phrase.completions'),
  'Control character': messages.get('phrase.control'),
  'Selection deleted': messages.get('phrase.deleted'),
  'current match': messages.get('phrase.match'),
  'on line': messages.get('phrase.onLine'),
  'replaced $ matches': messages.get('phrase.replacedAll'),
  'replaced match on line $': messages.get('phrase.replacedOne'),
});

export const setup: Extension = [
  marks,
  phrases,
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
