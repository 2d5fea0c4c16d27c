import { type DialogProps, messages, type SitePlugin } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { Consent } from './Consent';
import { formatSize } from './formats';

/** Shows all that an installation would fetch, and what each plug-in asks for beyond what it has now. */
export function PlanDialog({ input, close }: DialogProps<readonly SitePlugin[], boolean>): ReactNode {
  return (
    <Consent ok={messages.get('plan.ok')} close={close}>
      <ul>
        {input.map(({ id, name, version, sizeBytes, installed, allowances }) => (
          <li key={id}>
            <strong>{name}</strong> {version} <span className="pn-muted">({formatSize(sizeBytes)})</span>
            {installed && <div>{messages.get('plan.replaces', { version: installed })}</div>}
            {allowances.map(({ kind, host = '', reason }, index) => (
              <div key={index}>
                {describeAllowance(kind, host)} <span className="pn-muted">{reason}</span>
              </div>
            ))}
          </li>
        ))}
      </ul>
    </Consent>
  );
}

function describeAllowance(kind: string, declared: string): string {
  const host = declared === '*' ? messages.get('plan.anyHost') : declared;
  if (kind === 'eval') return messages.get('plan.eval');
  return kind === 'frame' ? messages.get('plan.frame', { host }) : messages.get('plan.connect', { host });
}
