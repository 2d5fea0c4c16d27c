import { type ReactElement, useEffect, useState } from 'react';
import { WORKBENCH } from '../../../protocol';
import { baseName } from '../../../protocol/documents';
import type { Elements } from '../contributions';
import { editorsFor, extensionsOf } from '../editors/choice';
import { useWorkbench } from '../workbench';
import { Icon } from './Icon';

/** Opens dropped files or offers to install them, unless a view takes them and stops the event. */
export function DropZone(): ReactElement | null {
  const workbench = useWorkbench();
  const { editors } = workbench.contributed;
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
      if (paths.includes('')) {
        return workbench.notify(WORKBENCH, 'Only a file or a folder on disk can be dropped here.', {
          severity: 'error',
        });
      }
      const items = Array.from(event.dataTransfer?.items ?? []).filter(({ kind }) => kind === 'file');
      const isFile = (index: number): boolean => !items[index]?.webkitGetAsEntry()?.isDirectory;
      const documents = paths.filter((path, index) => isFile(index) && isDocument(editors.get(), path));
      void workbench.editors.openEach(documents);
      void workbench.offerInstall(paths.filter((path) => !documents.includes(path)));
    };
    addEventListener('dragover', over, { signal });
    addEventListener('drop', drop, { signal });
    for (const type of ['dragover', 'drop'])
      addEventListener(type, () => setInviting(false), { signal, capture: true });
    addEventListener('dragleave', ({ relatedTarget }) => relatedTarget ?? setInviting(false), { signal });
    return () => listening.abort();
  }, [workbench, editors]);

  if (!inviting) return null;
  return (
    <div className="wb-drop-zone">
      <p>
        <Icon name="folder" /> Drop {editors.get().size > 0 && 'a file to open it, or '}a plug-in’s folder or zip to
        install it
      </p>
    </div>
  );
}

/** An archive is taken for a bundle, unless an editor asks for that very kind. */
function isDocument(editors: Elements, path: string): boolean {
  const [editor] = editorsFor(editors, baseName(path));
  const archive = /\.(zip|jar)$/i.exec(path)?.[1]?.toLowerCase();
  return editor !== undefined && (!archive || extensionsOf(editor).includes(archive));
}

function hasFiles({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes('Files') ?? false;
}
