import type { ReactElement } from 'react';
import type { Session } from '../../protocol/shell';
import type { Model } from '../model';
import { DropZone } from './chrome/DropZone';
import { Introduction } from './chrome/Introduction';
import { NotificationArea } from './chrome/NotificationArea';
import { StatusBar } from './chrome/StatusBar';
import type { WorkbenchContext } from './context';
import { MainToolbar } from './controls/Toolbar';
import { OpenDialog } from './dialogs/OpenDialog';
import { DockArea } from './dock/DockArea';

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
  return (
    <div className="wb-frame">
      <Introduction introduction={model.introduction} folder={folder} />
      <MainToolbar />
      <DockArea onReady={onReady} />
      <NotificationArea />
      <StatusBar folder={folder} problems={api.problems} jobs={api.jobs} hooks={hooks} />
      <DropZone contributed={model.contributed.editors} offerInstall={model.offerInstall} pathOf={pathOf} />
      <OpenDialog about={{ session, registry: api.registry }} />
    </div>
  );
}
