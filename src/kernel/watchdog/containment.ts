/** Keeps what plug-ins do to the process from ending it, and remembers who did end it. */
import { join } from 'node:path';
import { ignore } from '../../util/async';
import { messageOf, stackOf } from '../../util/errors';
import { isPlatform } from '../installation';
import { PLATFORM } from '../stores/log';
import { setEntry } from '../stores/settings';
import { collectCrashes, CrashMarker } from './crash-marker';
import type { Kernel } from '../kernel';

/** Guards the process until the returned function is called. */
export function contain(kernel: Kernel): () => void {
  catchStrayErrors(kernel);
  const endings = [refuseExit(kernel), recordCrashes(kernel)];
  return () => endings.forEach((end) => end());
}

/** For good, since a stopped bundle's socket or promise can still fail. */
function catchStrayErrors({ host, scripts, owners }: Kernel): void {
  const blame = (message: string, error: unknown, owner: string | undefined): void =>
    host.blame(scripts.culpritOf(stackOf(error) ?? '') ?? owner, message, error);
  const onError = (error: unknown): void => blame('Uncaught error', error, owners.bundle);
  const onRejection = (error: unknown, promise: object): void =>
    blame('Unhandled rejection', error, owners.bundleOf(promise));
  process.on('uncaughtException', onError).on('unhandledRejection', onRejection);
}

function refuseExit({ owners, scripts }: Kernel): () => void {
  const { exit } = process;
  process.exit = (code): never => {
    const refusal = new Error(`process.exit(${code ?? ''}) was refused: a plug-in cannot end the application`);
    if (owners.bundle ?? scripts.culpritOf(refusal.stack ?? '')) throw refusal;
    return exit.call(process, code);
  };
  return () => void (process.exit = exit);
}

function recordCrashes(kernel: Kernel): () => void {
  const { standings } = kernel.settings;
  const folder = join(kernel.options.dataFolder, 'running');
  let marker: CrashMarker;
  try {
    for (const { bundle, wasBusy } of collectCrashes(folder)) {
      if (kernel.inventory.bundles.some((one) => one.id === bundle && isPlatform(one.location))) continue;
      setEntry(standings, bundle, wasBusy && standings.value[bundle] !== 'suspect' ? 'suspect' : 'crashed');
    }
    marker = new CrashMarker(folder);
  } catch (error) {
    kernel.host.log('warning', PLATFORM, `A plug-in that crashes cannot be recorded in ${folder}: ${messageOf(error)}`);
    return ignore;
  }
  const unsubscribe = kernel.ownerChanged.on((bundle) => marker.mark(bundle));
  return () => {
    unsubscribe();
    marker.close();
    const suspects = Object.keys(standings.value).filter((id) => standings.value[id] === 'suspect');
    for (const id of suspects) setEntry(standings, id);
  };
}
