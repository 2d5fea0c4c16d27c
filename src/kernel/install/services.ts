/** The calls of the API that change a plug-ins folder. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { InstallServices } from '../../protocol';
import type { Inventory } from '../disk/inventory';
import { inScratchFolder } from '../disk/scratch';
import { writeFromTemplate } from '../templates';
import type { Installer } from './installer';

export function installServices(
  installer: Installer,
  inventory: Pick<Inventory, 'bundles' | 'folders'>,
): InstallServices {
  const locationOf = (id: string): string | undefined => inventory.bundles.find((one) => one.id === id)?.location;
  return {
    createBundle: async (id, template) => {
      const [folder] = inventory.folders;
      if (!folder) throw new Error('There is no plug-ins folder to write to.');
      if (locationOf(id)) throw new Error(`A bundle with the id ${id} is installed already, at ${locationOf(id)}.`);
      return inScratchFolder(async (scratch) => {
        const path = writeFromTemplate(scratch, id, template);
        if (existsSync(join(folder, id))) throw new Error(`${join(folder, id)} exists already, and was left as it is.`);
        // Forced, because an author may create the bundle first, and install what it needs afterwards.
        await installer.apply({ add: [{ path }], force: true });
        return join(folder, id);
      });
    },
    remove: async (location) => void (await installer.remove(location)),
    getDependents: async (location) => {
      const { obstacles } = await installer.preview({ remove: [location] });
      return obstacles.map(({ name }) => name);
    },
    getHistory: async () => installer.history(),
    revert: async (entry) => void (await installer.revert(entry)),
  };
}
