import { Icon, type IconName } from 'penumbra.widgets';
import { type BundleInfo, type BundleState, messages } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { bundleChoice, pointChoice } from './choice';
import { type Fault, isResolved } from './states';

const LOOKS: Readonly<Record<BundleState, [IconName, string]>> = {
  invalid: ['error', 'pn-error'],
  failed: ['error', 'pn-error'],
  unresolved: ['warning', 'pn-error'],
  disabled: ['off', 'pn-muted'],
  resolved: ['idle', 'pn-muted'],
  starting: ['clock', 'pn-info'],
  stopping: ['clock', 'pn-info'],
  active: ['active', 'pn-success'],
};

export function StateIcon({ state }: { state: BundleState }): ReactNode {
  const [name, className] = LOOKS[state];
  return <Icon name={name} className={className} />;
}

export function describeFault(fault: Fault, range: string): string {
  if (fault === 'version') return messages.get('fault.version', { range });
  if (fault === 'missing') return messages.get('fault.missing');
  return messages.get(fault === 'cycle' ? 'edge.cycle' : `state.${fault}`);
}

export function BundleLink({ bundle }: { bundle: BundleInfo }): ReactNode {
  return (
    <button type="button" className="pn-link" onClick={() => bundleChoice.show(bundle.location)}>
      {bundle.id}
    </button>
  );
}

/** The registry names a bundle by its id, which only one resolved contributor can have. */
export function ContributorLink({ id, bundles }: { id: string; bundles: readonly BundleInfo[] }): ReactNode {
  const bundle = bundles.find((one) => one.id === id && isResolved(one.state));
  return bundle ? <BundleLink bundle={bundle} /> : id;
}

export function PointLink({ id }: { id: string }): ReactNode {
  return (
    <button type="button" className="pn-link" onClick={() => pointChoice.show(id)}>
      {id}
    </button>
  );
}
