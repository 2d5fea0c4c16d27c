import { app } from 'electron';
import { isString, listOf, shaped } from '../util/guards';

const isLaunch = shaped({ files: listOf(isString) });

/**
 * Gathers the files that this launch, later ones and macOS ask to have opened. The first of those can come before there
 * is a window, so they wait until the returned function is given a way to open them.
 */
export function gatherFiles(first: readonly string[]): (open: (files: readonly string[]) => void) => void {
  const waiting = [...first];
  let take = (files: readonly string[]): void => void waiting.push(...files);
  app.on('second-instance', (_event, _argv, _folder, launch) => {
    if (isLaunch(launch)) take((launch as { files: string[] }).files);
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    take([file]);
  });
  return (open) => {
    take = (files) => void (files.length > 0 && open(files));
    take(waiting);
  };
}
