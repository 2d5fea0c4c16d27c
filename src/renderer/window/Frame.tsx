import { type ReactElement, useEffect } from 'react';
import { WORKBENCH } from '../../protocol';
import type { Session } from '../../protocol/shell';
import { MAIN_WINDOW } from '../../protocol/windows';
import type { Model } from '../model';
import { DropZone } from './chrome/DropZone';
import { Introduction } from './chrome/Introduction';
import { NotificationArea } from './chrome/NotificationArea';
import { StatusBar } from './chrome/StatusBar';
import type { WorkbenchContext } from './context';
import { MainToolbar } from './controls/Toolbar';
import { OpenDialog } from './dialogs/OpenDialog';
import { DockArea } from './dock/DockArea';
import { useBranding, useDialogs, useDock, useOwnWindow, useParts } from './provided';
import { useCell } from './useCell';

interface Props {
  readonly model: Pick<Model, 'contributed' | 'introduction' | 'offerInstall'>;
  readonly context: Pick<WorkbenchContext, 'api' | 'hooks' | 'pathOf'>;
  readonly session: Session;
  /** Called once the dock follows the model. */
  onReady(): void;
}

/** All that one top-level window shows. */
export function Frame({ model, context: { api, hooks, pathOf }, session, onReady }: Props): ReactElement {
  const [folder] = api.platform.folders;
  const { id } = useOwnWindow();
  const isMain = id === MAIN_WINDOW;
  const isCurrent = useCell(useDock().current) === id;
  const dialogs = useDialogs();
  useCell(dialogs.all);
  const hidden = useCell(useBranding().hidden);
  return (
    <div className="wb-frame" inert={(dialogs.askingWindow ?? id) !== id}>
      {!isMain && <WindowTitle product={session.product.name} />}
      {isMain && !hidden.has(`${WORKBENCH}.introduction`) && (
        <Introduction introduction={model.introduction} folder={folder} />
      )}
      <MainToolbar />
      <DockArea onReady={onReady} />
      {isCurrent && <NotificationArea />}
      <StatusBar folder={folder} problems={api.problems} jobs={api.jobs} hooks={hooks} />
      <DropZone contributed={model.contributed.editors} offerInstall={model.offerInstall} pathOf={pathOf} />
      <OpenDialog about={{ session, registry: api.registry }} />
    </div>
  );
}

/** Names a further window after its active tab. */
function WindowTitle({ product }: { product: string }): null {
  const { id, document } = useOwnWindow();
  const active = useCell(useDock().windows).find((each) => each.id === id)?.active;
  const text = useCell(useParts().labels).get(active ?? '')?.text;
  useEffect(() => {
    Object.assign(document, { title: text ? `${text} – ${product}` : product });
  }, [document, text, product]);
  return null;
}
