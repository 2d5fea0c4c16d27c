import type { ReactElement } from 'react';

const CIRCLE = 'M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5Z';

const PATHS = {
  bell: 'M3 11.5h10l-1.25-2V6.25a3.75 3.75 0 0 0-7.5 0V9.5ZM6.5 13.75h3',
  check: 'm3.25 8.5 3 3 6.5-7',
  close: 'm4.5 4.5 7 7m0-7-7 7',
  error: `${CIRCLE}M5.75 5.75l4.5 4.5m0-4.5-4.5 4.5`,
  folder: 'M1.75 3.25h4.5l1.5 1.75h6.5v7.75H1.75Z',
  info: `${CIRCLE}M8 7.5v3.75M8 4.9v.2`,
  layout: 'M1.75 2.75h12.5v10.5H1.75Zm0 7h12.5M10 2.75v7',
  maximise: 'M9.5 3.5h3v3m-6 6h-3v-3m9-6L9.25 6.75M3.5 12.5l3.25-3.25',
  more: 'm6.25 4 4 4-4 4',
  restore: 'M12.5 6.75H9.25V3.5M3.5 9.25h3.25v3.25m2.5-5.75L13 3M6.75 9.25 3 13',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9Zm3.25 7.75 3.5 3.5',
  warning: 'M8 2.25 14.25 13.25H1.75ZM8 6.5v3.25M8 11.4v.2',
};

export type IconName = keyof typeof PATHS;

/** A decoration in the text's colour. Whatever holds it carries the label. */
export function Icon({ name, className = '' }: { name: IconName; className?: string }): ReactElement {
  return (
    <svg className={`wb-icon ${className}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

/** An SVG is used as a mask, which gives it the colour of the text. Without a URL, the place is kept free. */
export function BundleIcon({ url }: { url: string | undefined }): ReactElement {
  if (!url) return <span className="wb-icon" />;
  if (!/\.svg$/i.test(url)) return <img className="wb-icon" src={url} alt="" draggable={false} />;
  return <span className="wb-icon wb-icon-mask" style={{ maskImage: `url("${url}")` }} />;
}

export function IconButton(props: { icon: IconName; label: string; onClick(): void }): ReactElement {
  return (
    <button type="button" className="pn-quiet" aria-label={props.label} title={props.label} onClick={props.onClick}>
      <Icon name={props.icon} />
    </button>
  );
}
