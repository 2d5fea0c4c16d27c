import type { ReactElement } from 'react';
import { useCell } from '../cell';
import { OPEN_FOLDER } from '../commands/catalogue';
import { useWorkbench } from '../workbench';
import { Icon, IconButton } from './Icon';

/** Says where the plug-ins folder is, until the user dismisses it. */
export function Introduction(): ReactElement | null {
  const workbench = useWorkbench();
  const { introduced } = useCell(workbench.workspace);
  const [folder] = workbench.context.api.platform.folders;
  if (introduced || !folder) return null;
  const dismiss = (): void => {
    workbench.setIntroduced(true);
    workbench.dock.focus();
  };
  return (
    <aside className="wb-introduction" aria-label="Introduction" data-part>
      <Icon name="folder" />
      <p>
        Your plug-ins folder is <code>{folder}</code>.{' '}
        <span className="pn-muted">Put a bundle there, or drop it on this window, and it runs at once.</span>
      </p>
      <button type="button" onClick={() => workbench.commands.run(OPEN_FOLDER)}>
        Open Folder
      </button>
      <IconButton icon="close" label="Dismiss the introduction" onClick={dismiss} />
    </aside>
  );
}
