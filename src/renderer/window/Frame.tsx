import type { ReactElement } from 'react';
import { WORKBENCH } from '../../protocol';
import type { Session } from '../../protocol/shell';
import { MAIN_WINDOW } from '../../protocol/windows';
import type { Model } from '../model';
import { DropZone } from './chrome/DropZone';
import { Introduction } from './chrome/Introduction';
import { NotificationArea } from './chrome/NotificationArea';
import { StatusBar } from './chrome/StatusBar';
import { WindowTitle } from './chrome/WindowTitle';
import type { WorkbenchContext } from './context';
import { MainToolbar } from './controls/Toolbar';
import { OpenDialog } from './dialogs/OpenDialog';
import { DockArea } from './dock/DockArea';
import { useBranding, useDialogs, useDock, useOwnWindow } from './provided';
import { useCell } from './useCell';

interface Props {
  readonly model: Pick<Model, 'contributed' | 'introduction' | 'offerInstall'>;
  readonly context: Pick<WorkbenchContext, 'api' | 'desktop' | 'hooks' | 'pathOf'>;
  readonly session: Session;
  /** Called once the dock follows the model. */
  onReady(): void;
}

/** All that one top-level window shows. */
export function Frame({ model, context: { api, desktop, hooks, pathOf }, session, onReady }: Props): ReactElement {
  const [folder] = api.platform.folders;
  const { id } = useOwnWindow();
  const isMain = id === MAIN_WINDOW;
  const isCurrent = useCell(useDock().current) === id;
  const dialogs = useDialogs();
  useCell(dialogs.all);
  const hidden = useCell(useBranding().hidden);
  return (
    <div className="wb-frame" inert={(dialogs.askingWindow ?? id) !== id}>
      <WindowTitle product={session.product.name} desktop={desktop} />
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
