import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { type BrowserWindow, dialog, type OpenDialogOptions, shell } from 'electron';
import type { Desktop } from '../../protocol/shell';
import { writeAtomically } from '../../kernel/disk/atomic';
import type { LastFolder } from './last-folder';

type Files = Pick<Desktop, 'reveal' | 'chooseFile' | 'chooseFolder' | 'saveText'>;

/** The system's file manager and file dialogs. */
export function createFiles(window: BrowserWindow, pluginsFolders: readonly string[], last: LastFolder): Files {
  const choose = async (options: OpenDialogOptions): Promise<string | undefined> => {
    const { filePaths } = await dialog.showOpenDialog(window, { ...options, defaultPath: last.suggest() });
    return last.note(filePaths[0]);
  };
  return {
    reveal: async (given) => {
      const path = resolve(given);
      // Opening a path can run it, so only the plug-ins folders are opened.
      if (pluginsFolders.some((folder) => resolve(folder) === path)) return openFolder(path);
      shell.showItemInFolder(nearestOnDisk(path));
    },
    chooseFile: async (title, extensions = []) => {
      const bare = extensions.map((extension) => extension.replace(/^\*?\./, ''));
      const filters = bare.length > 0 ? [{ name: bare.map((each) => `*.${each}`).join(', '), extensions: bare }] : [];
      return choose({ title, filters, properties: ['openFile'] });
    },
    chooseFolder: (title) => choose({ title, properties: ['openDirectory'] }),
    saveText: async (suggestedName, text) => {
      const defaultPath = last.suggest(basename(suggestedName));
      const { canceled, filePath } = await dialog.showSaveDialog(window, { defaultPath });
      if (canceled || !filePath) return undefined;
      writeAtomically(filePath, text);
      return last.note(filePath);
    },
  };
}

/** A problem may name a file that is missing, or one inside an archive. */
function nearestOnDisk(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestOnDisk(dirname(path));
}

async function openFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const failure = await shell.openPath(folder);
  if (failure) throw new Error(`${folder} cannot be opened: ${failure}`);
}
