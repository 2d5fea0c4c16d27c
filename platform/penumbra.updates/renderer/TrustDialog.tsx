import { Facts } from 'penumbra.widgets';
import { type DialogProps, messages, type SiteIdentity } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { Consent } from './Consent';

export function TrustDialog({ input: { url, key }, close }: DialogProps<SiteIdentity, boolean>): ReactNode {
  return (
    <Consent ok={messages.get('sites.ok')} close={close}>
      <Facts facts={{ [messages.get('sites.url')]: url, [messages.get('sites.key')]: <code>{key}</code> }} />
      <p>{messages.get('sites.compare')}</p>
    </Consent>
  );
}
