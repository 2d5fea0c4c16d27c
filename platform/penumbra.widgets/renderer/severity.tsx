import type { Severity } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { Icon } from './Icon';
import { digits } from './text';

export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

const PLURALS: Readonly<Record<Severity, string>> = { error: 'Errors', warning: 'Warnings', info: 'Information' };

export function SeverityIcon({ severity }: { severity: Severity }): ReactNode {
  return <Icon name={severity} label={severity} className={`pn-${severity}`} />;
}

export interface SeverityFilterProps {
  readonly items: readonly { readonly severity: Severity }[];
  readonly shown: readonly Severity[];
  onChange(shown: readonly Severity[]): void;
}

/** A checkbox for each severity, with the number of items that have it. */
export function SeverityFilter({ items, shown, onChange }: SeverityFilterProps): ReactNode {
  return SEVERITIES.map((severity) => (
    <label key={severity} className="pw-check" title={PLURALS[severity]}>
      <input
        type="checkbox"
        checked={shown.includes(severity)}
        onChange={({ target }) =>
          onChange(target.checked ? [...shown, severity] : shown.filter((one) => one !== severity))
        }
      />
      <span className="pw-roomy">{PLURALS[severity]}</span>
      <Icon name={severity} className={`pw-cramped pn-${severity}`} />
      <span className="pn-badge">{digits(items.filter((item) => item.severity === severity).length)}</span>
    </label>
  ));
}
