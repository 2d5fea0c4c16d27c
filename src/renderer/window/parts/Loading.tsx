import type { ReactElement } from 'react';
import { messages } from '../../../protocol/messages';
import { useParts } from '../provided';
import { useCell } from '../useCell';

/** Stands in for a view or an editor that takes more than a moment to come. */
export function Loading({ tab }: { tab: string }): ReactElement {
  const text = messages.get('dock.loading', { name: useCell(useParts().labels).get(tab)?.text ?? '' });
  return (
    <div className="pn-empty wb-loading wb-delayed">
      <progress aria-label={text} />
      <p aria-hidden="true">{text}</p>
    </div>
  );
}
