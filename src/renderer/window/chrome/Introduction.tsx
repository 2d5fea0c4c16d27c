import type { ReactElement } from 'react';
import { messages } from '../../../protocol/messages';
import { OPEN_FOLDER } from '../../model/catalogue/workbench';
import type { Introduction as Banner } from '../../model/introduction';
import { Icon, IconButton } from '../controls/Icon';
import { Sentence } from '../controls/Sentence';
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
    <aside className="wb-introduction" aria-label={messages.get('introduction.title')} data-part>
      <Icon name="folder" />
      <p>
        <Sentence make={(slot) => messages.get('introduction.folder', { folder: slot })}>
          <code>{folder}</code>
        </Sentence>{' '}
        <span className="pn-muted">{messages.get('introduction.advice')}</span>
      </p>
      {canCreate && (
        <button type="button" onClick={() => commands.run(NEW_PLUGIN)}>
          {messages.get('introduction.newPlugin')}
        </button>
      )}
      <button type="button" onClick={() => commands.run(OPEN_FOLDER)}>
        {messages.get('introduction.openFolder')}
      </button>
      <IconButton icon="close" label={messages.get('introduction.dismiss')} onClick={dismiss} />
    </aside>
  );
}
