/** Remembers which bundle ended the process. */
import { join } from 'node:path';
import type { Logger } from '../../host/log';
import { ignore } from '../../util/async';
import type { Emitter } from '../../util/emitter';
import { messageOf } from '../../util/errors';
import { isPlatform } from '../installation';
import type { InstalledBundle } from '../model';
import { PLATFORM } from '../stores/log';
import { setEntry, type Settings } from '../stores/settings';
import { collectCrashes, CrashMarker } from './crash-marker';

interface Dependencies {
  readonly dataFolder: string;
  readonly bundles: readonly InstalledBundle[];
  readonly standings: Settings['standings'];
  /** Tells which bundle's code the process has entered; none, when it leaves it. */
  readonly ownerChanged: Emitter<string | undefined>;
  readonly log: Logger;
}

/** Takes in earlier crashes, and records until the returned function is called. */
export function recordCrashes({ dataFolder, bundles, standings, ownerChanged, log }: Dependencies): () => void {
  const folder = join(dataFolder, 'running');
  let marker: CrashMarker;
  try {
    for (const { bundle, wasBusy } of collectCrashes(folder)) {
      if (bundles.some((one) => one.id === bundle && isPlatform(one.location))) continue;
      setEntry(standings, bundle, wasBusy && standings.value[bundle] !== 'suspect' ? 'suspect' : 'crashed');
    }
    marker = new CrashMarker(folder);
  } catch (error) {
    log('warning', PLATFORM, `A plug-in that crashes cannot be recorded in ${folder}: ${messageOf(error)}`);
    return ignore;
  }
  const unsubscribe = ownerChanged.on((bundle) => marker.mark(bundle));
  let isRecording = true;
  return () => {
    if (!isRecording) return;
    isRecording = false;
    unsubscribe();
    marker.close();
    const suspects = Object.keys(standings.value).filter((id) => standings.value[id] === 'suspect');
    for (const id of suspects) setEntry(standings, id);
  };
}
