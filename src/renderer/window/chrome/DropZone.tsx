import { type ReactElement, useEffect, useState } from 'react';
import { WORKBENCH } from '../../../protocol';
import { baseName } from '../../../protocol/documents';
import { messages } from '../../../protocol/messages';
import type { Readable } from '../../model/cell';
import type { Elements } from '../../model/contributions';
import { editorsFor, extensionsOf } from '../../model/editors/choice';
import { Icon } from '../controls/Icon';
import { useEditors, useFeedback, useOwnWindow } from '../provided';

interface Props {
  /** The editors that bundles contribute. */
  readonly contributed: Readable<Elements>;
  offerInstall(paths: readonly string[]): Promise<void>;
  pathOf(file: File): string;
}

/** Opens dropped files or offers to install them, unless a view takes them and stops the event. */
export function DropZone({ contributed, offerInstall, pathOf }: Props): ReactElement | null {
  const { defaultView: window } = useOwnWindow().document;
  const editors = useEditors();
  const { notify } = useFeedback();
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
      const paths = Array.from(event.dataTransfer?.files ?? [], (file) => pathOf(file));
      if (paths.includes('')) {
        return notify(WORKBENCH, messages.get('drop.notOnDisk'), {
          severity: 'error',
        });
      }
      const items = Array.from(event.dataTransfer?.items ?? []).filter(({ kind }) => kind === 'file');
      const isFile = (index: number): boolean => !items[index]?.webkitGetAsEntry()?.isDirectory;
      const documents = paths.filter((path, index) => isFile(index) && isDocument(contributed.get(), path));
      void editors.openEach(documents);
      void offerInstall(paths.filter((path) => !documents.includes(path)));
    };
    window?.addEventListener('dragover', over, { signal });
    window?.addEventListener('drop', drop, { signal });
    for (const type of ['dragover', 'drop'])
      window?.addEventListener(type, () => setInviting(false), { signal, capture: true });
    window?.addEventListener('dragleave', ({ relatedTarget }) => relatedTarget ?? setInviting(false), { signal });
    return () => listening.abort();
  }, [window, contributed, editors, notify, offerInstall, pathOf]);

  if (!inviting) return null;
  return (
    <div className="wb-drop-zone">
      <p>
        <Icon name="folder" />{' '}
        {contributed.get().size > 0 ? messages.get('drop.fileOrPlugin') : messages.get('drop.plugin')}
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
