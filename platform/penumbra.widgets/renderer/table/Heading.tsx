import { type CSSProperties, type PointerEvent, type ReactNode, useRef } from 'react';
import { Icon } from '../Icon';

interface HeadingProps {
  readonly label: string;
  /** Counted from one. */
  readonly number: number;
  readonly sort?: 'ascending' | 'descending';
  readonly style: CSSProperties & { width: number };
  onSort(): void;
  onResize(width: number): void;
}

/** A click sorts by the column, and dragging its right edge resizes it. */
export function Heading({ label, number, sort, style, onSort, onResize }: HeadingProps): ReactNode {
  const leftEdge = useRef(0);
  const grab = ({ currentTarget, pointerId, clientX }: PointerEvent): void => {
    currentTarget.setPointerCapture(pointerId);
    leftEdge.current = clientX - style.width;
  };
  const drag = ({ currentTarget, pointerId, clientX }: PointerEvent): void => {
    if (currentTarget.hasPointerCapture(pointerId)) onResize(clientX - leftEdge.current);
  };
  return (
    <div role="columnheader" aria-colindex={number} aria-sort={sort} title={label} style={style} onClick={onSort}>
      <span className="pn-truncate">{label}</span>
      {sort && <Icon name={sort === 'ascending' ? 'raise' : 'lower'} />}
      <span
        className="pw-grip"
        onPointerDown={grab}
        onPointerMove={drag}
        onClick={(event) => event.stopPropagation()}
      />
    </div>
  );
}
