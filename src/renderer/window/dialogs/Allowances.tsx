import type { ReactElement } from 'react';
import type { Allowance } from '../../../protocol/policy';

const VERBS: Readonly<Record<string, string>> = {
  connect: 'reach',
  frame: 'show pages of',
  eval: 'run text as code (eval)',
};

/** What a bundle that is about to be installed declares beyond the window's policy. */
export function Allowances({ allowances }: { allowances: readonly Allowance[] }): ReactElement[] {
  return allowances
    .filter(({ kind }) => Object.hasOwn(VERBS, kind))
    .map(({ kind, host, reason }, index) => (
      <div key={index}>
        Its views may {VERBS[kind]}
        {host && <strong> {host === '*' ? 'any host' : host}</strong>}. <span className="pn-muted">{reason}</span>
      </div>
    ));
}
