import { workbench } from 'penumbra-rcp';

export class ShowUpdates {
  run(): Promise<void> {
    return workbench.showView('penumbra.updates.view');
  }
}
