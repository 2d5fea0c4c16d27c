import type { ReactNode } from 'react';

const CIRCLE = 'M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5z';

const PATHS = {
  error: `${CIRCLE}M5.75 5.75l4.5 4.5M10.25 5.75l-4.5 4.5`,
  warning: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1',
  info: `${CIRCLE}M8 7.5v3.5M8 5.1v.1`,
  active: `${CIRCLE}M5.25 8.25l2 2 3.5-4`,
  idle: CIRCLE,
  off: `${CIRCLE}M3.6 12.4l8.8-8.8`,
  clock: `${CIRCLE}M8 4.5V8l2.5 1.5`,
  play: 'M4.5 2.75v10.5l8.5-5.25z',
  bundle: 'M8 1.5l5.5 3v7l-5.5 3-5.5-3v-7zM2.5 4.5l5.5 3 5.5-3M8 7.5v7',
  clear: 'M2 3.5h12M2 7.5h6M2 11.5h5M10 9l4 4M14 9l-4 4',
  copy: 'M5.5 5.5h8v8h-8zM2.5 10.5v-8h8',
  down: 'M8 2.5v8M4.5 7.5L8 11l3.5-3.5M3.5 13.5h9',
  folder: 'M1.5 3.5h4.5l1.5 2h7v7.5h-13z',
  lock: 'M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5',
  regex: 'M10.5 2.5v6M7.9 4l5.2 3M13.1 4L7.9 7M3 11h2v2H3z',
  save: 'M2.5 2.5h9l2 2v9h-11zM5 2.5v3h5v-3M5 13.5V9h6v4.5',
  wrap: 'M2 3.5h12M2 7.5h9.5a2.25 2.25 0 0 1 0 4.5H8M9.5 10.25L7.75 12l1.75 1.75M2 12h3',
  minus: 'M3.5 8h9',
  plus: 'M3.5 8h9M8 3.5v9',
  file: 'M3.5 1.5h6l3 3v10h-9zM9.5 1.5v3h3',
  image: 'M2.5 2.5h11v11h-11zM2.5 11.5L6 8l3 3 2-2 2.5 2.5M10.25 5.75h.1',
  right: 'M6.5 4.5L10 8l-3.5 3.5',
  raise: 'M8 13V3M4 7l4-4 4 4',
  lower: 'M8 3v10M4 9l4 4 4-4',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.5 9h7l.5-9',
  element: 'M5.5 4.5L2 8l3.5 3.5M10.5 4.5L14 8l-3.5 3.5',
  attribute: 'M3.5 6h9M3.5 10h9',
  plug: 'M6 1.5v3M10 1.5v3M4 4.5h8V7a4 4 0 0 1-8 0zM8 11v3.5',
  socket: 'M2.5 2.5h11v11h-11zM6.25 6v3M9.75 6v3',
  grid: 'M3 3h10v10H3zM8 3v10M3 8h10',
  sequence: 'M2.5 4h.1M2.5 8h.1M2.5 12h.1M5.5 4h8M5.5 8h8M5.5 12h8',
  choice: 'M2 8h4l3-4h5M6 8l3 4h5',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
};

export type IconName = keyof typeof PATHS;

export interface IconProps {
  readonly name: IconName;
  /** Leave it out if the text beside the icon says the same. */
  readonly label?: string;
  readonly className?: string;
}

export function Icon({ name, label, className = '' }: IconProps): ReactNode {
  return (
    <svg className={`pw-icon ${className}`} viewBox="0 0 16 16" role="img" aria-label={label} aria-hidden={!label}>
      <path d={PATHS[name]} />
    </svg>
  );
}
