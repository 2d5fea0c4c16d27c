import fs from 'node:fs';
import { join } from 'node:path';
import { Cell } from '../../src/renderer/model/cell';
import { Documents } from '../../src/renderer/model/documents/documents';
import { EncodingChoices } from '../../src/renderer/model/editors/encodings';
import { Editors } from '../../src/renderer/model/editors/editors';
import { EditorTabs } from '../../src/renderer/model/editors/tabs';
import { Notifications } from '../../src/renderer/model/notifications';
import { tempFolder, writeFiles } from '../support/bundles';
import { startServices } from './support';

type Answer = string | (() => string | Promise<string>);

/** The workbench's documents, tabs and saving on real files. `answers` plays the user in each dialog, in turn. */
export async function startEditing(files: Record<string, string | Buffer>) {
  return launch(writeFiles(tempFolder(), files), tempFolder());
}

async function launch(folder: string, data: string, stored?: ReturnType<EditorTabs['readStored']>) {
  const services = startServices(data);
  const documents = new Documents(services);
  await documents.recover();
  const tabs = new EditorTabs(documents, stored);
  const notifications = new Notifications();
  const at = (name: string) => join(folder, name);
  const answers: Answer[] = [];
  const asked: string[] = [];
  const answer = async (question: string) => {
    asked.push(question);
    const next = answers.shift();
    if (next === undefined) throw new Error(`Nobody expected the question "${question}"`);
    return typeof next === 'string' ? next : next();
  };
  const dialogs = {
    ask: ({ message }) => answer(message),
    open: async ({ title, choices }) => {
      const label = await answer(title);
      return choices.findIndex((choice) => choice.label === label);
    },
  };
  const editors = new Editors({
    contributed: new Cell(new Map([['text', { attributes: { id: 'text', extensions: '*' } }]])),
    documents,
    tabs,
    dialogs,
    notifications,
    dock: { active: new Cell(undefined), reveal: () => {} },
    desktop: { ...services, chooseSavePath: async () => at(await answer('Save As')) },
  });
  return {
    at,
    answers,
    asked,
    documents,
    tabs,
    editors,
    notifications,
    saving: editors.saving,
    encodings: new EncodingChoices({ documents, dialogs, saving: editors.saving }),
    open: async (name: string) => {
      await editors.openEditor(at(name));
      const document = await documents.open(at(name));
      return { document, tab: tabs.holding(document)[0] };
    },
    look: () => documents.checkEach(() => true),
    read: (name: string) => (fs.existsSync(at(name)) ? fs.readFileSync(at(name), 'utf8') : undefined),
    names: () => tabs.all.get().map(({ name, dirty }) => (dirty ? `${name}*` : name)),
    rename: async (from: string, to: string) => {
      fs.renameSync(at(from), at(to));
      await editors.moveDocument(at(from), at(to));
    },
    restart: async () => {
      await services.flushDrafts();
      // The application that has ended writes nothing more, whatever its model still has under way.
      for (const name of ['keepDraft', 'amendDraft', 'dropDraft']) services[name] = async () => {};
      return launch(folder, data, tabs.readStored());
    },
  };
}
