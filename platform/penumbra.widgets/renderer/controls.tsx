import type { KeyboardEvent, ReactNode } from 'react';
import { attempt } from './attempt';
import { Icon, type IconName } from './Icon';

/** The root of a view. In it, Mod+F goes to the filter. */
export function View({ className = '', children }: { className?: string; children: ReactNode }): ReactNode {
  const goToFilter = (event: KeyboardEvent): void => {
    const filter = isShortcut(event, 'f') && event.currentTarget.querySelector<HTMLInputElement>('.pw-filter');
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

export function isShortcut(event: KeyboardEvent, letter: string): boolean {
  return (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey && event.key.toLowerCase() === letter;
}

export interface FilterProps {
  readonly label: string;
  readonly value: string;
  readonly invalid?: boolean;
  onChange(value: string): void;
}

/** Escape empties it. The down arrow goes on to what it filters, which is marked with `data-autofocus`. */
export function Filter({ label, value, invalid, onChange }: FilterProps): ReactNode {
  const goToResults = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    event.currentTarget.closest('.pw-view')?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
  };
  return (
    <input
      type="search"
      className="pw-filter"
      placeholder="Filter"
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

export function CopyButton({ text }: { text(): string }): ReactNode {
  return <IconButton icon="copy" label="Copy" onClick={() => attempt('copy', navigator.clipboard.writeText(text()))} />;
}
