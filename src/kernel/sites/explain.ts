/** Puts a conflict between versions into one sentence, which names plug-ins by their names. */
import { messages } from '../../protocol/messages';
import { compareVersions, formatVersion, type Range, ZERO } from '../descriptors/version';
import type { Candidate, Conflict, Demand } from './choose';

/** Why a bundle cannot change its version, if it cannot. */
export type Pinned = (id: string) => 'application' | 'held' | undefined;

/** What to call a bundle or package of which only the id is known. */
export type NameOfAbsent = (id: string) => string;

export function explainConflict(conflict: Conflict, pinned: Pinned, nameOf: NameOfAbsent): string {
  switch (conflict.kind) {
    case 'unknown':
      return messages.get('sites.unknown', { id: nameOf(conflict.id) });
    case 'limit':
      return messages.get('sites.limit');
    case 'cycle':
      return messages.get('sites.cycle', { names: inWords(conflict.members.map(titleOf)) });
    case 'clash': {
      const [first, second] = conflict.demands.map((one) => explainDemand(one, nameOf)) as [string, string];
      return messages.get('sites.clash', { first, second });
    }
    case 'unmet':
      return explainUnmet(conflict.demand, pinned, nameOf);
  }
}

/** Such as `a, b and c`, in the user's language. */
export function inWords(items: readonly string[]): string {
  return new Intl.ListFormat(messages.locale).format(items);
}

export function titleOf({ name, manifest }: Candidate): string {
  return `${name} ${formatVersion(manifest.version)}`;
}

function explainUnmet(demand: Demand, pinned: Pinned, nameOf: NameOfAbsent): string {
  const need = explainDemand(demand, nameOf);
  const [newest] = demand.offers.toSorted((a, b) => compareVersions(b.capability.version, a.capability.version));
  if (!newest) return messages.get('sites.unmet.absent', { need });
  const values = { need, version: formatVersion(newest.capability.version) };
  const reason = pinned(newest.option.candidate.manifest.id);
  if (reason === 'application') return messages.get('sites.unmet.application', values);
  return messages.get(reason === 'held' ? 'sites.unmet.held' : 'sites.unmet.version', values);
}

function explainDemand({ owner, requirement: { kind, name, range }, offers }: Demand, nameOf: NameOfAbsent): string {
  const needed = (kind !== 'package' && offers[0]?.option.candidate.name) || nameOf(name);
  return messages.get('sites.need', { owner: titleOf(owner), needed: explainRange(needed, range) });
}

function explainRange(name: string, { low, includesLow, high, includesHigh }: Range): string {
  const from = formatVersion(low);
  if (!high) return compareVersions(low, ZERO) === 0 ? name : messages.get('sites.range.from', { name, from });
  if (compareVersions(low, high) === 0) return `${name} ${from}`;
  return messages.get('sites.range.between', { name, from, to: formatVersion(high), includesLow, includesHigh });
}
