import { messages, registry } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { Section } from './Section';
import { useRegistry } from './useRegistry';

/** What a resolved bundle declares beyond the window's policy. */
export function Allowed({ id }: { id: string }): ReactNode {
  useRegistry();
  const all = registry.getConfigurationElementsFor('penumbra.workbench.policy');
  return (
    <Section title={messages.get('details.allowed')} items={all.filter(({ contributor }) => contributor === id)}>
      {({ name, attributes }) => (
        <>
          <span className="plugins-kind">{name}</span>{' '}
          {'host' in attributes ? attributes.host : messages.get('details.eval')}{' '}
          <span className="pn-muted">{attributes.reason}</span>
        </>
      )}
    </Section>
  );
}
