/** The File menu's commands for documents. An application without editors has none of them. */
import { WORKBENCH } from '../../../protocol';
import { baseName } from '../../../protocol/documents';
import { messages } from '../../../protocol/messages';
import type { Desktop } from '../../../protocol/shell';
import { Cell, type Readable } from '../cell';
import { type Category, type Command, section } from '../commands/command';
import type { Commands } from '../commands/commands';
import { type Elements, nameOf } from '../contributions';
import type { Dialogs } from '../dialogs';
import type { Documents } from '../documents/documents';
import type { DocumentModel } from '../documents/model';
import { editorsFor, extensionsOf } from '../editors/choice';
import type { Editors } from '../editors/editors';
import { EncodingChoices } from '../editors/encodings';
import type { EditorTab, EditorTabs } from '../editors/tabs';
import type { Dock } from '../layout/dock';
import type { Parts } from '../parts/parts';

export const OPEN_FILE = `${WORKBENCH}.open`;
export const NEW_DOCUMENT = `${WORKBENCH}.new`;
export const OPEN_WITH = `${WORKBENCH}.openWith`;
export const CHANGE_ENCODING = `${WORKBENCH}.changeEncoding`;
export const SAVE_WITH_LINE_ENDINGS = `${WORKBENCH}.saveWithLineEndings`;

interface Dependencies {
  readonly contributed: Readable<Elements>;
  readonly documents: Pick<Documents, 'all' | 'reopen' | 'revert'>;
  readonly tabs: Pick<EditorTabs, 'all'>;
  readonly parts: Pick<Parts, 'close'>;
  readonly editors: Editors;
  readonly dock: Pick<Dock, 'active'>;
  readonly desktop: Pick<Desktop, 'chooseFiles'>;
  readonly dialogs: Pick<Dialogs, 'ask' | 'open'>;
}

export function addFileCommands(commands: Pick<Commands, 'add'>, deps: Dependencies): void {
  const { contributed, tabs, editors, dock } = deps;
  const active = new Cell<EditorTab | undefined>(undefined);
  dock.active.subscribe(() => active.set(editors.active));
  const read = (): Command[] =>
    contributed.get().size + tabs.all.get().length > 0
      ? [opening, saving, encodings, closing].flatMap((list) => list(deps))
      : [];
  commands.add(read, contributed, tabs.all, active, editors.recent);
}

function opening({ contributed, editors, desktop, dialogs }: Dependencies): Command[] {
  const pick = (category: Category) => () => dialogs.open({ kind: 'palette', category });
  const news = Array.from(contributed.get()).flatMap(([id, element]) => {
    if (element.attributes.extensions === undefined) return [];
    const name = `${messages.get('command.new.name')}.${extensionsOf(element)[0] ?? 'txt'}`;
    const run = (): unknown => editors.newDocument(name, id);
    return { id: `new:${id}`, label: `${nameOf(element)} (${name})`, category: 'new' as const, run };
  });
  const recent = editors.recent.get().map((file) => {
    const run = (): unknown => editors.openEach([file]);
    return {
      id: `recent:${file}`,
      label: file,
      category: 'recent' as const,
      menu: 'File/Open Recent',
      section: 'open',
      run,
    };
  });
  const path = editors.active?.path;
  const others = (path ? editorsFor(contributed.get(), baseName(path)) : []).map((element) => {
    const { id } = element.attributes;
    const run = (): unknown => path && editors.openEach([path], id);
    return {
      id: `openWith:${id}`,
      label: nameOf(element),
      category: 'openWith' as const,
      menu: 'File/Open With',
      section: 'open',
      run,
    };
  });
  return [
    ...section('File', 'open', [
      [
        'new',
        messages.get('command.new'),
        'Mod+N',
        (news.length === 1 && news[0]?.run) || pick('new'),
        () => news.length > 0,
      ],
      [
        'open',
        messages.get('command.open'),
        'Mod+O',
        async () => editors.openEach(await desktop.chooseFiles(messages.get('command.open.title'))),
      ],
    ]),
    ...section(undefined, 'open', [
      ['openRecent', messages.get('command.openRecent'), undefined, pick('recent'), () => recent.length > 0],
      ['openWith', messages.get('command.openWith'), undefined, pick('openWith'), () => others.length > 0],
    ]),
    ...news,
    ...recent,
    ...others,
  ];
}

function saving({ documents, editors }: Dependencies): Command[] {
  const { saving: saver } = editors;
  const own = (): DocumentModel | undefined => editors.active?.document;
  const held = (): DocumentModel[] => [...(editors.active?.documents ?? [])];
  const unsaved = (): DocumentModel[] => documents.all.filter(({ isEdited }) => isEdited);
  // Save writes the edited documents. Only if there are none does it write the tab's own document, which brings back a
  // deleted file.
  const save = (): unknown => {
    const document = own();
    return document && !held().some(({ isEdited }) => isEdited) ? saver.save(document) : saver.saveEdited(held());
  };
  const saveAs = (): unknown => {
    const document = own();
    return document && saver.saveAs(document);
  };
  const revert = (): unknown => Promise.all(held().flatMap((each) => (each.dirty ? documents.revert(each) : [])));
  return section('File', 'save', [
    ['save', messages.get('command.save'), 'Mod+S', save, () => held().length > 0],
    ['saveAs', messages.get('command.saveAs'), 'Mod+Shift+S', saveAs, () => own() !== undefined],
    [
      'saveAll',
      messages.get('command.saveAll'),
      'Mod+Alt+S',
      () => saver.saveEdited(unsaved()),
      () => unsaved().length > 0,
    ],
    ['revert', messages.get('command.revert'), undefined, revert, () => editors.active?.dirty === true],
  ]);
}

function closing({ tabs, editors, parts }: Dependencies): Command[] {
  const all = (): string[] => tabs.all.get().map(({ id }) => id);
  const others = (): string[] => (editors.active ? all().filter((id) => id !== editors.active?.id) : []);
  return section('File', 'close', [
    ['closeOthers', messages.get('tab.closeOthers'), undefined, () => parts.close(others()), () => others().length > 0],
    ['closeAll', messages.get('dock.closeAll'), 'Mod+Shift+W', () => parts.close(all()), () => all().length > 0],
  ]);
}

function encodings({ documents, editors, dialogs }: Dependencies): Command[] {
  const document = editors.active?.document;
  if (document?.content !== 'text') return [];
  const choices = new EncodingChoices({ documents, dialogs, saving: editors.saving });
  return section(undefined, 'save', [
    ['changeEncoding', messages.get('documents.changeEncoding'), undefined, () => choices.change(document)],
    [
      'reopenWithEncoding',
      messages.get('documents.reopenWith'),
      undefined,
      () => choices.reopenWith(document),
      () => document.hasFile,
    ],
    ['saveWithEncoding', messages.get('documents.saveWith'), undefined, () => choices.saveWith(document)],
    [
      'saveWithLineEndings',
      messages.get('documents.saveWithLineEndings'),
      undefined,
      () => choices.saveWithLineEndings(document),
    ],
  ]);
}
