import { messages, type Severity } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { Icon } from './Icon';

export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

export function SeverityIcon({ severity }: { severity: Severity }): ReactNode {
  return <Icon name={severity} label={messages.get(`severity.${severity}`)} className={`pn-${severity}`} />;
}

export interface SeverityFilterProps {
  readonly items: readonly { readonly severity: Severity }[];
  readonly shown: readonly Severity[];
  onChange(shown: readonly Severity[]): void;
}

/** A checkbox for each severity, with the number of items that have it. */
export function SeverityFilter({ items, shown, onChange }: SeverityFilterProps): ReactNode {
  return SEVERITIES.map((severity) => (
    <label key={severity} className="pw-check" title={messages.get(`severities.${severity}`)}>
      <input
        type="checkbox"
        checked={shown.includes(severity)}
        onChange={({ target }) =>
          onChange(target.checked ? [...shown, severity] : shown.filter((one) => one !== severity))
        }
      />
      <span className="pw-roomy">{messages.get(`severities.${severity}`)}</span>
      <Icon name={severity} className={`pw-cramped pn-${severity}`} />
      <span className="pn-badge">{digits(items.filter((item) => item.severity === severity).length)}</span>
    </label>
  ));
}

/** A short number needs no separator, which spares a launch the slow first use of `Intl`. */
function digits(amount: number): string {
  return amount < 1000 ? String(amount) : amount.toLocaleString(messages.locale);
}
