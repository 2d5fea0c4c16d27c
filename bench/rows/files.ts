import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, startPenumbra } from '../app';
import { alternate, type Benchmark } from '../measure';
import { thenQuit } from './launch';

export const files: Benchmark = async ({ runs }) => {
  const folder = folderWith();
  const textOf = (index: number): string => `The text of file ${index}.`;
  const paths = Array.from({ length: 301 }, (_, index) => join(folder, `file-${index}.txt`));
  for (const [index, path] of paths.entries()) writeFileSync(path, textOf(index));
  const open = (count: number) => (): Promise<number> =>
    thenQuit(startPenumbra(folderWith(), folderWith()), async (app) => {
      await app.ask('shown', '[role=log]', '');
      // The editor's code loads with the first file, which would hide what the others cost.
      await app.ask('openFiles', paths.slice(0, 1));
      await app.ask('shown', '.cm-content', textOf(0));
      const began = Date.now();
      await app.ask('openFiles', paths.slice(1, count + 1));
      return (await app.ask<number>('shown', '.cm-content', textOf(count))) - began;
    });
  const samples = await alternate(runs, open(300), open(30));
  return [{ name: 'Opening 300 files at once, against 30', unit: 'ms', ...samples, bound: { atMost: 12 } }];
};
