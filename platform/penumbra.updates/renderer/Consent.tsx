import { Icon } from 'penumbra.widgets';
import { messages } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import './updates.css';

interface Props {
  readonly ok: string;
  readonly children: ReactNode;
  close(agreed?: boolean): void;
}

/** A dialog that lets plug-ins in. Cancel comes first and has the focus, so that a stray Enter agrees to nothing. */
export function Consent({ ok, children, close }: Props): ReactNode {
  return (
    <div className="updates-consent">
      {children}
      <p className="updates-caution">
        <Icon name="warning" className="pn-warning" />
        <span>{messages.get('rights')}</span>
      </p>
      <footer>
        <button type="button" autoFocus onClick={() => close()}>
          {messages.get('cancel')}
        </button>
        <button type="button" className="pn-primary" onClick={() => close(true)}>
          {ok}
        </button>
      </footer>
    </div>
  );
}
