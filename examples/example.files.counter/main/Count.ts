import { basename } from 'node:path';
import { type CommandVariables, workbench } from 'penumbra-rcp';

/** Counts in the active editor's document, with its unsaved changes, or else in the selected file. */
export class Count {
  async run({ document, selection }: CommandVariables<{ path: string }>): Promise<number> {
    const path = document?.uri ?? selection?.items[0]?.path;
    if (path === undefined) throw new Error('Open or select a file first.');
    const words = (await workbench.readDocument(path)).match(/[\p{L}\p{N}]+/gu)?.length ?? 0;
    workbench.setContext('example.files.counter.result', `Words in ${document?.name ?? basename(path)}: ${words}`);
    return words;
  }
}
