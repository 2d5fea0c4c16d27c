import { workbench } from 'penumbra-rcp';
import { reveals } from '../project';
import { listOwnFiles } from './entries';

export class OpenByName {
  async run(): Promise<void> {
    const items = (await listOwnFiles()).map((file) => ({ ...file, label: file.path, detail: file.bundle.id }));
    const picked = await workbench.pick('Open a file of a plug-in', items);
    if (!picked) return;
    await workbench.openEditor(picked.file);
    reveals.tell(picked.bundle.location, picked.path);
  }
}
