import type { ReactElement } from 'react';
import { messages } from '../../../protocol/messages';
import type { Allowance } from '../../../protocol/policy';
import { Sentence } from '../controls/Sentence';

const KINDS = ['connect', 'frame', 'eval'];

/** What a bundle that is about to be installed declares beyond the window's policy. */
export function Allowances({ allowances }: { allowances: readonly Allowance[] }): ReactElement[] {
  return allowances
    .filter(({ kind }) => KINDS.includes(kind))
    .map(({ kind, host, reason }, index) => (
      <div key={index}>
        <Sentence make={(slot) => messages.get(`allowance.${kind}`, { host: slot })}>
          <strong>{host === '*' ? messages.get('allowance.anyHost') : host}</strong>
        </Sentence>{' '}
        <span className="pn-muted">{reason}</span>
      </div>
    ));
}
