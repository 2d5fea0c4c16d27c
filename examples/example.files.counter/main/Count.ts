import { basename } from 'node:path';
import { type CommandVariables, messages, workbench } from 'penumbra-rcp';

/** Counts in the active editor's document, with its unsaved changes, or else in the selected file. */
export class Count {
  async run({ document, selection }: CommandVariables<{ path: string }>): Promise<number> {
    const path = document?.uri ?? selection?.items[0]?.path;
    if (path === undefined) throw new Error(messages.get('noFile'));
    const words = (await workbench.readDocument(path)).match(/[\p{L}\p{N}]+/gu)?.length ?? 0;
    const name = document?.name ?? basename(path);
    workbench.setContext('example.files.counter.result', messages.get('result', { name, words }));
    return words;
  }
}
