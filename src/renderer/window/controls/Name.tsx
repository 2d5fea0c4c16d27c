import type { ReactElement } from 'react';

/** How many characters at the end of a long name are always shown. */
const KEPT_END = 14;

/** A name that loses its middle if it does not fit. Files are mostly told apart by their last characters. */
export function Name({ text, className = '' }: { text: string; className?: string }): ReactElement {
  if (text.length <= KEPT_END * 1.5) return <span className={`pn-truncate ${className}`}>{text}</span>;
  const cut = new Intl.Segmenter().segment(text).containing(text.length - KEPT_END)?.index;
  return (
    <span className={`wb-name ${className}`} dir="auto">
      <span>{text.slice(0, cut)}</span>
      <span>{text.slice(cut)}</span>
    </span>
  );
}
