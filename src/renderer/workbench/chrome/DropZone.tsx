import { type ReactElement, useEffect, useState } from 'react';
import { WORKBENCH } from '../../../protocol';
import { useWorkbench } from '../workbench';
import { Icon } from './Icon';

/** Offers to install the files that are dropped on the window, unless a view takes them and stops the event. */
export function DropZone(): ReactElement | null {
  const workbench = useWorkbench();
  const [inviting, setInviting] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const over = (event: DragEvent): void => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setInviting(true);
    };
    const drop = (event: DragEvent): void => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      const paths = Array.from(event.dataTransfer?.files ?? [], (file) => workbench.context.pathOf(file));
      if (!paths.includes('')) void workbench.offerInstall(paths);
      else workbench.notify(WORKBENCH, 'Only a folder or a zip on disk can be installed.', { severity: 'error' });
    };
    addEventListener('dragover', over, { signal });
    addEventListener('drop', drop, { signal });
    for (const type of ['dragover', 'drop'])
      addEventListener(type, () => setInviting(false), { signal, capture: true });
    addEventListener('dragleave', ({ relatedTarget }) => relatedTarget ?? setInviting(false), { signal });
    return () => listening.abort();
  }, [workbench]);

  if (!inviting) return null;
  return (
    <div className="wb-drop-zone">
      <p>
        <Icon name="folder" /> Drop a plug-in’s folder or zip to install it
      </p>
    </div>
  );
}

function hasFiles({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes('Files') ?? false;
}
