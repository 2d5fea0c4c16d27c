import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { type BrowserWindow, dialog, type OpenDialogOptions, shell } from 'electron';
import { messages } from '../../protocol/messages';
import type { Desktop } from '../../protocol/shell';
import { writeSafely } from '../../kernel/disk/safe-write';
import type { LastFolder } from './last-folder';

type Files = Pick<Desktop, 'reveal' | 'chooseFile' | 'chooseFiles' | 'chooseFolder' | 'chooseSavePath' | 'saveText'>;

/** The system's file manager and file dialogs. */
export function createFiles(
  parent: () => BrowserWindow,
  pluginsFolders: readonly string[],
  last: LastFolder,
  dataFolder: string,
): Files {
  const choose = async (options: OpenDialogOptions, extensions: readonly string[] = []): Promise<string[]> => {
    const bare = extensions.map((extension) => extension.replace(/^\*?\./, ''));
    const filters = bare.length > 0 ? [{ name: bare.map((each) => `*.${each}`).join(', '), extensions: bare }] : [];
    const { filePaths } = await dialog.showOpenDialog(parent(), { ...options, filters, defaultPath: last.suggest() });
    last.note(filePaths[0]);
    return filePaths;
  };
  const chooseSavePath = async (suggestion: string): Promise<string | undefined> => {
    const { canceled, filePath } = await dialog.showSaveDialog(parent(), {
      defaultPath: isAbsolute(suggestion) ? suggestion : last.suggest(suggestion),
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    });
    return canceled || !filePath ? undefined : last.note(filePath);
  };
  return {
    reveal: async (given) => {
      const path = resolve(given);
      // Opening a path can run it, so only the plug-ins folders are opened.
      if (pluginsFolders.some((folder) => resolve(folder) === path)) return openFolder(path);
      shell.showItemInFolder(nearestOnDisk(path));
    },
    chooseFile: async (title, extensions) => (await choose({ title, properties: ['openFile'] }, extensions))[0],
    chooseFiles: (title, extensions) => choose({ title, properties: ['openFile', 'multiSelections'] }, extensions),
    chooseFolder: async (title) => (await choose({ title, properties: ['openDirectory'] }))[0],
    chooseSavePath,
    saveText: async (suggestedName, text) => {
      const path = await chooseSavePath(basename(suggestedName));
      if (path) writeSafely(path, Buffer.from(text), dataFolder);
      return path;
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
  if (failure) throw new Error(messages.get('frame.folderNotOpened', { folder, reason: failure }));
}
