import { workbench } from 'penumbra-rcp';
import { manifestOf } from './project';

export class NewPluginCommand {
  async run(): Promise<void> {
    const location = await workbench.showDialog<string>('New Plug-in', 'penumbra.pde.dialogs.NewPlugin');
    if (!location) return;
    await workbench.showPerspective('penumbra.workbench.develop');
    await workbench.openEditor(await manifestOf(location));
  }
}
