import { messages } from 'penumbra-rcp';
import { isKey, useCommand, usePublishSelection } from 'penumbra-rcp/react';
import type { KeyboardEvent, ReactNode } from 'react';
import { attempt } from './attempt';
import { Icon, type IconName } from './Icon';

/** The root of a view. In it, Mod+F goes to the filter. */
export function View({ className = '', children }: { className?: string; children: ReactNode }): ReactNode {
  const goToFilter = (event: KeyboardEvent): void => {
    const filter = isKey(event, 'Mod+F') && event.currentTarget.querySelector<HTMLInputElement>('.pw-filter');
    if (!filter) return;
    event.preventDefault();
    filter.focus();
    filter.select();
  };
  return (
    <div className={`pn-fill pw-view ${className}`} onKeyDown={goToFilter}>
      {children}
    </div>
  );
}

export interface FilterProps {
  readonly label: string;
  readonly value: string;
  readonly invalid?: boolean;
  onChange(value: string): void;
}

/** A search field. Escape empties it, and the down arrow moves to the element of its view that has `data-autofocus`. */
export function Filter({ label, value, invalid, onChange }: FilterProps): ReactNode {
  const goToResults = (event: KeyboardEvent): void => {
    if (!isKey(event, 'Down')) return;
    event.preventDefault();
    event.currentTarget.closest('.pw-view')?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
  };
  return (
    <input
      type="search"
      className="pw-filter"
      placeholder={messages.get('filter')}
      aria-label={label}
      aria-invalid={invalid}
      value={value}
      onChange={(event) => onChange(event.target.value)}
      onKeyDown={goToResults}
    />
  );
}

export interface IconButtonProps {
  readonly icon: IconName;
  readonly label: string;
  /** Makes the button a toggle. */
  readonly pressed?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, pressed, onClick }: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      className="pn-quiet"
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

export function copy(text: string): void {
  attempt(messages.get('failed.copy'), navigator.clipboard.writeText(text));
}

/** How a view tells other bundles of its selected item. */
export interface Offer<Item> {
  readonly kind: string;
  /** What Copy puts on the clipboard. */
  asText(item: Item): string;
}

/** Makes `item` the view's selection. */
export function Selected<Item>({ item, kind, asText }: Offer<Item> & { item: Item | undefined }): null {
  usePublishSelection(item === undefined ? undefined : { kind, items: [item] });
  useCommand('penumbra.workbench.copy', () => item && copy(asText(item)), { enabled: item !== undefined });
  return null;
}

export function CopyButton({ text }: { text(): string }): ReactNode {
  return <IconButton icon="copy" label={messages.get('copy')} onClick={() => copy(text())} />;
}
