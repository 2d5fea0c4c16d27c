import { app } from 'electron';
import { isString, listOf, shaped } from '../util/guards';

const isLaunch = shaped({ files: listOf(isString) });

/**
 * Gathers the files that this launch, later ones and macOS ask to have opened. The first of those can come before there
 * is a window, so they wait until the returned function is given a way to open them.
 */
export function gatherFiles(first: readonly string[]): (open: (files: readonly string[]) => void) => void {
  const waiting = [...first];
  let open: ((files: readonly string[]) => void) | undefined;
  const deliver = (): void => void (waiting.length > 0 && open?.(waiting.splice(0)));
  // macOS sends an event for each file of a selection, and they should open together.
  const take = (files: readonly string[]): void => {
    waiting.push(...files);
    setTimeout(deliver);
  };
  app.on('second-instance', (_event, _argv, _folder, launch) => {
    if (isLaunch(launch)) take((launch as { files: string[] }).files);
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    take([file]);
  });
  return (given) => {
    open = given;
    deliver();
  };
}
