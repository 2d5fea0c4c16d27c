/** The commands that ask the server about the name at the cursor. They may reach files that are not open. */
import { LSPPlugin } from '@codemirror/lsp-client';
import { Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { messages, type TextEdit, workbench } from 'penumbra-rcp';
import { type Range, rangeIn, toTextPosition } from './protocol';
import type { Client } from './Session';
import { pathOf } from './uris';

type Place = { uri: string; range: Range } | { targetUri: string; targetSelectionRange: Range };
type Replacement = { range: Range; newText: string };

interface Renaming {
  readonly changes?: Record<string, Replacement[]>;
  readonly documentChanges?: { textDocument?: { uri: string }; edits: Replacement[] }[];
}

function askAtCursor<Result>(view: EditorView, method: string, more: object = {}): Promise<Result | null> {
  const plugin = LSPPlugin.get(view);
  if (!plugin) return Promise.resolve(null);
  plugin.client.sync();
  const position = plugin.toPosition(view.state.selection.main.head);
  return (plugin.client as Client).demand(method, { textDocument: { uri: plugin.uri }, position, ...more });
}

export async function goToDefinition(view: EditorView): Promise<void> {
  const [place] = [(await askAtCursor<Place | Place[]>(view, 'textDocument/definition')) ?? []].flat();
  const [uri, range] = !place
    ? []
    : 'uri' in place
      ? [place.uri, place.range]
      : [place.targetUri, place.targetSelectionRange];
  const path = uri && pathOf(uri);
  if (!path || !range) return workbench.notify(messages.get('definition.none'));
  await workbench.openEditor(path, toTextPosition(range.start));
}

/** Each file that changes gets an editor with the change unsaved, so the user can look at it and undo it. */
export async function rename(view: EditorView, path: string): Promise<void> {
  const word = view.state.wordAt(view.state.selection.main.head);
  if (!word) return workbench.notify(messages.get('rename.none'));
  const oldName = view.state.sliceDoc(word.from, word.to);
  const newName = await workbench.prompt(messages.get('rename.title'), {
    value: oldName,
    ok: messages.get('rename.ok'),
  });
  if (!newName || newName === oldName) return;
  const renaming = await askAtCursor<Renaming>(view, 'textDocument/rename', { newName });
  const files = [
    ...Object.entries(renaming?.changes ?? {}),
    ...(renaming?.documentChanges ?? []).flatMap(({ textDocument, edits }) =>
      textDocument ? [[textDocument.uri, edits] as const] : [],
    ),
  ];
  if (files.length === 0) return workbench.notify(messages.get('rename.none'));
  // Every file is checked before any is changed.
  const plans = await Promise.all(files.map(([uri, replacements]) => plan(pathOf(uri) ?? uri, replacements, oldName)));
  for (const { file, edits, basedOn } of plans) await workbench.editDocument(file, edits, { basedOn });
  await workbench.openEditor(path);
}

/**
 * For a file that is open in no text editor, the server knows only the text on disk. Unsaved changes may have moved the
 * name since, so the ranges are checked.
 */
async function plan(
  file: string,
  replacements: readonly Replacement[],
  oldName: string,
): Promise<{ file: string; edits: TextEdit[]; basedOn: string }> {
  const basedOn = await workbench.readDocument(file);
  const text = Text.of(basedOn.split('\n'));
  const edits = replacements.map(({ range, newText }) => ({ ...rangeIn(text, range), insert: newText }));
  if (edits.some(({ from, to }) => from < to && !text.sliceString(from, to).includes(oldName))) {
    throw new Error(messages.get('rename.stale', { name: file }));
  }
  return { file, edits, basedOn };
}
