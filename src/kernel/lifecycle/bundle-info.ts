/** How each installed bundle stands, and why. */
import { basename } from 'node:path';
import type { BundleInfo } from '../../api';
import type { Entry, Inventory } from '../disk/inventory';
import type { InstalledBundle } from '../model';
import type { Choices } from './choices';
import type { Lifecycle } from './lifecycle';

interface Dependencies {
  readonly inventory: Pick<Inventory, 'entries' | 'isBuiltIn'>;
  readonly lifecycle: Pick<Lifecycle, 'analysed' | 'analysis' | 'at'>;
  readonly choices: Choices;
}

export function describeBundles(deps: Dependencies): BundleInfo[] {
  const { inventory, lifecycle } = deps;
  const shown = [...inventory.entries].filter(([location]) => {
    const analysed = lifecycle.analysed.get(location);
    return !analysed || !lifecycle.analysis.isSuperseded(analysed);
  });
  return Array.from(shown, ([location, entry]): BundleInfo => {
    const { bundle } = entry.reading;
    const { id = basename(location), name = id, version = '' } = bundle ?? {};
    // While a change is being put in force, the analysis is still of the versions before it.
    const analysed = lifecycle.analysed.get(location);
    const { resolved } = lifecycle.at(location) ?? {};
    return {
      location,
      id,
      name: (resolved?.bundle.location === location && resolved.contribution.name) || name,
      version,
      builtIn: inventory.isBuiltIn(location),
      ownProcess: bundle && deps.choices.hasOwnProcess(bundle),
      requires: analysed ? lifecycle.analysis.requirementsOf(analysed) : [],
      exports: analysed ? lifecycle.analysis.exportsOf(analysed) : [],
      ...standingOf(deps, entry, analysed),
    };
  }).toSorted((a, b) => (a.id + a.location < b.id + b.location ? -1 : 1));
}

function standingOf(
  { lifecycle, choices }: Dependencies,
  { reading, refused }: Entry,
  analysed?: InstalledBundle,
): Pick<BundleInfo, 'state' | 'reason' | 'started'> {
  const fault = reading.problems.find(({ severity }) => severity === 'error')?.message;
  if (!reading.bundle) return { state: 'invalid', reason: fault ?? reading.problems[0]?.message };
  const state = lifecycle.at(reading.location)?.state;
  if (!state) {
    const reason = choices.whyDisabled(reading.bundle);
    if (reason) return { state: 'disabled', reason };
    return { state: 'unresolved', reason: analysed && lifecycle.analysis.whyUnresolved(analysed) };
  }
  if (state.name === 'failed') return { state: 'failed', reason: state.reason };
  const error = refused?.find(({ severity }) => severity === 'error');
  const kept = error && `The last good version still runs, because the new one has an error: ${error.message}`;
  return {
    state: state.name === 'stopped' ? 'stopping' : state.name,
    reason: kept ?? (reading.malformed ? fault : undefined),
    started: state.name === 'active' ? { at: state.at, tookMs: state.tookMs } : undefined,
  };
}
