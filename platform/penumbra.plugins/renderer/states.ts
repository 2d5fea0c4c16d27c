import type { BundleInfo, BundleState, RequirementInfo } from 'penumbra-rcp';

/** Whether a bundle in this state is in the registry. */
export function isResolved(state: BundleState): boolean {
  return state !== 'invalid' && state !== 'disabled' && state !== 'unresolved';
}

export function isBroken(state: BundleState): boolean {
  return state === 'invalid' || state === 'unresolved' || state === 'failed';
}

/** Why a requirement is not met. A state is that of a provider which cannot run. */
export type Fault = 'cycle' | 'missing' | 'version' | BundleState;

/** Gives nothing if the requirement is met. */
export function faultOf(requirement: RequirementInfo, provider: BundleInfo | undefined): Fault | undefined {
  if (requirement.inCycle) return 'cycle';
  if (requirement.satisfied) return undefined;
  if (!provider) return 'missing';
  return isResolved(provider.state) ? 'version' : provider.state;
}
