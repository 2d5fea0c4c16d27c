import type { BundleInfo, BundleState, RequirementInfo } from 'penumbra-rcp';

/** Whether a bundle in this state is in the registry. */
export function isResolved(state: BundleState): boolean {
  return state !== 'invalid' && state !== 'disabled' && state !== 'unresolved';
}

export function isBroken(state: BundleState): boolean {
  return state === 'invalid' || state === 'unresolved' || state === 'failed';
}

/** What is wrong with a requirement, in a word or two; nothing if it is met. */
export function faultOf(requirement: RequirementInfo, provider: BundleInfo | undefined): string | undefined {
  if (requirement.inCycle) return 'cycle';
  if (requirement.satisfied) return undefined;
  if (!provider) return 'missing';
  return isResolved(provider.state) ? `needs ${requirement.range}` : provider.state;
}
