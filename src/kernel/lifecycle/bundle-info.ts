/** How each installed bundle stands, and why. */
import { basename } from 'node:path';
import type { BundleInfo, Problem } from '../../api';
import type { Entry } from '../disk/inventory';
import { isPlatform } from '../installation';
import type { InstalledBundle } from '../model';
import { PLATFORM } from '../stores/log';
import type { Kernel } from '../kernel';

const ENABLE_ACTION = 'penumbra.runtime.enable';
const CRASHED = 'Its code was running when the application last hung or crashed, so it has been disabled.';

export function describeBundles(kernel: Kernel): BundleInfo[] {
  const { inventory, lifecycle } = kernel;
  return Array.from(inventory.entries, ([location, entry]): BundleInfo => {
    const { bundle } = entry.reading;
    const { id = basename(location), name = id, version = '' } = bundle ?? {};
    // While a change is being put in force, the analysis is still of the versions before it.
    const analysed = lifecycle.analysed.get(location);
    return {
      location,
      id,
      name,
      version,
      builtIn: inventory.isBuiltIn(location),
      requires: analysed ? lifecycle.analysis.requirementsOf(analysed) : [],
      exports: analysed ? lifecycle.analysis.exportsOf(analysed) : [],
      ...standingOf(kernel, entry, analysed),
    };
  }).toSorted((a, b) => (a.id + a.location < b.id + b.location ? -1 : 1));
}

function standingOf(
  kernel: Kernel,
  { reading, refused }: Entry,
  analysed?: InstalledBundle,
): Pick<BundleInfo, 'state' | 'reason' | 'started'> {
  const fault = reading.problems.find(({ severity }) => severity === 'error')?.message;
  if (!reading.bundle) return { state: 'invalid', reason: fault ?? reading.problems[0]?.message };
  const state = kernel.lifecycle.at(reading.location)?.state;
  if (!state) {
    const reason = whyDisabled(kernel, reading.bundle);
    if (reason) return { state: 'disabled', reason };
    return { state: 'unresolved', reason: analysed && kernel.lifecycle.analysis.whyUnresolved(analysed) };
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

export function whyDisabled({ options, settings }: Kernel, { id, location }: InstalledBundle): string | undefined {
  if (isPlatform(location)) return undefined;
  const standing = settings.standings.value[id];
  if (standing === 'crashed') return CRASHED;
  if (standing === 'disabled') return 'It has been disabled.';
  return options.safeMode ? 'Safe mode loads only the platform.' : undefined;
}

export function crashProblems(kernel: Kernel): Problem[] {
  return crashedBundles(kernel).map(({ id, files }) => ({
    severity: 'error',
    code: 'disabled-after-crash',
    bundle: id,
    file: files.describe('META-INF/MANIFEST.MF'),
    line: 1,
    column: 1,
    message: `${id}: ${CRASHED}`,
    remedy: `Enable it in the Plug-ins view, or with: penumbra run --headless --action ${ENABLE_ACTION} --var id=${id}`,
  }));
}

/** Says in the window which bundles were disabled after a crash, and offers to enable them. */
export function offerToEnable(kernel: Kernel): void {
  for (const { id } of crashedBundles(kernel)) {
    const buttons = [{ label: 'Enable', action: ENABLE_ACTION, variables: { id } }];
    kernel.window.workbenchFor(PLATFORM).notify(`${id}: ${CRASHED}`, { severity: 'warning', buttons });
  }
}

function crashedBundles(kernel: Kernel): InstalledBundle[] {
  return kernel.inventory.bundles.filter((bundle) => whyDisabled(kernel, bundle) === CRASHED);
}
