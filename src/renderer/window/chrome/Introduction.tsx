import type { ReactElement } from 'react';
import { OPEN_FOLDER } from '../../model/catalogue/workbench';
import type { Introduction as Banner } from '../../model/introduction';
import { Icon, IconButton } from '../controls/Icon';
import { useCommands, useDock } from '../provided';
import { useCell } from '../useCell';

const NEW_PLUGIN = 'penumbra.pde.newPlugin';

interface Props {
  readonly introduction: Banner;
  readonly folder: string | undefined;
}

/** Says where the plug-ins folder is, until the user dismisses it. */
export function Introduction({ introduction, folder }: Props): ReactElement | null {
  const commands = useCommands();
  const dock = useDock();
  const canCreate = useCell(commands.all).some(({ id }) => id === NEW_PLUGIN);
  if (useCell(introduction.isDismissed) || !folder) return null;
  const dismiss = (): void => {
    introduction.dismiss();
    dock.focus();
  };
  return (
    <aside className="wb-introduction" aria-label="Introduction" data-part>
      <Icon name="folder" />
      <p>
        Your plug-ins folder is <code>{folder}</code>.{' '}
        <span className="pn-muted">Put a bundle there, or drop it on this window, and it runs at once.</span>
      </p>
      {canCreate && (
        <button type="button" onClick={() => commands.run(NEW_PLUGIN)}>
          New Plug-in…
        </button>
      )}
      <button type="button" onClick={() => commands.run(OPEN_FOLDER)}>
        Open Folder
      </button>
      <IconButton icon="close" label="Dismiss the introduction" onClick={dismiss} />
    </aside>
  );
}
