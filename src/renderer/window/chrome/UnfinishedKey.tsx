import type { ReactNode } from 'react';
import { displayKey } from '../../../protocol/keys';
import { messages } from '../../../protocol/messages';
import { IS_MAC } from '../../model/platform';
import { useStrokes } from '../provided';
import { useCell } from '../useCell';

/** Says that a second stroke is awaited, or that it has run nothing. */
export function UnfinishedKey(): ReactNode {
  const unfinished = useCell(useStrokes().unfinished);
  if (!unfinished) return null;
  const key = displayKey(unfinished.key, IS_MAC);
  return (
    <span className="wb-unfinished-key pn-truncate" role="alert">
      {unfinished.kind === 'waiting'
        ? messages.get('dock.strokes.waiting', { key })
        : messages.get('dock.strokes.unbound', { key })}
    </span>
  );
}
