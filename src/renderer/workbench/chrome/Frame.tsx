import type { DockviewApi } from 'dockview-react';
import type { ReactElement } from 'react';
import { OpenDialog } from '../dialogs/OpenDialog';
import { DockArea } from '../dock/DockArea';
import { DropZone } from './DropZone';
import { Introduction } from './Introduction';
import { NotificationArea } from './NotificationArea';
import { StatusBar } from './StatusBar';
import { MainToolbar } from './Toolbar';

export function Frame({ onReady }: { onReady(api: DockviewApi): void }): ReactElement {
  return (
    <div className="wb-frame">
      <Introduction />
      <MainToolbar />
      <DockArea onReady={onReady} />
      <NotificationArea />
      <StatusBar />
      <DropZone />
      <OpenDialog />
    </div>
  );
}
