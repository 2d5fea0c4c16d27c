import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { type BrowserWindow, dialog, shell } from 'electron';
import type { Desktop } from '../../protocol/shell';

type Files = Pick<Desktop, 'reveal' | 'chooseFile' | 'chooseFolder' | 'saveText'>;

/** The system's file manager and file dialogs. */
export function createFiles(window: BrowserWindow, pluginsFolders: readonly string[]): Files {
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
      const { filePaths } = await dialog.showOpenDialog(window, { title, filters, properties: ['openFile'] });
      return filePaths[0];
    },
    chooseFolder: async (title) => {
      const { filePaths } = await dialog.showOpenDialog(window, { title, properties: ['openDirectory'] });
      return filePaths[0];
    },
    saveText: async (suggestedName, text) => {
      const { canceled, filePath } = await dialog.showSaveDialog(window, { defaultPath: basename(suggestedName) });
      if (canceled || !filePath) return undefined;
      await writeFile(filePath, text);
      return filePath;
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
