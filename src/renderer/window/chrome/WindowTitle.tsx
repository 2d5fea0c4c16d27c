import { useEffect } from 'react';
import { MAIN_WINDOW, type WindowServices } from '../../../protocol/windows';
import { useDock, useOwnWindow, useParts } from '../provided';
import { useCell } from '../useCell';

interface Props {
  readonly product: string;
  readonly desktop: Pick<WindowServices, 'setWindowTitle'>;
}

/** Names the main window after the document that it shows, and a further window after its active tab. */
export function WindowTitle({ product, desktop }: Props): null {
  const { id, document } = useOwnWindow();
  const dock = useDock();
  useCell(dock.windows);
  const tab = id === MAIN_WINDOW ? dock.latestEditorIn(id) : dock.find(id)?.active;
  const { text, hint, dirty } = useCell(useParts().labels).get(tab ?? '') ?? {};
  const title = text ? `${dirty ? '● ' : ''}${text}${hint ? ` (${hint})` : ''} – ${product}` : product;
  useEffect(() => {
    Object.assign(document, { title });
    void desktop.setWindowTitle(id, title);
  }, [desktop, document, id, title]);
  return null;
}
