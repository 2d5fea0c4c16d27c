import { workbench } from 'penumbra-rcp';
import { openManifest } from './project';

export class CreatePlugin {
  async run(): Promise<void> {
    const location = await workbench.showDialog<string>('New Plug-in', 'penumbra.pde.dialogs.NewPlugin');
    if (!location) return;
    await workbench.showPerspective('penumbra.workbench.develop');
    await workbench.showView('penumbra.pde.explorer');
    await openManifest(location);
  }
}
