import { type BundleInfo, platform, type Variables } from 'penumbra-rcp';
import { AbstractActionHandler } from 'penumbra.actions';

const CHANGES: Readonly<Record<string, (location: string) => Promise<void>>> = {
  'penumbra.runtime.enable': (location) => platform.setEnabled(location, true),
  'penumbra.runtime.disable': (location) => platform.setEnabled(location, false),
  'penumbra.runtime.isolate': async (location) => {
    await platform.setOwnProcess(location, true);
    await platform.setEnabled(location, true);
  },
  'penumbra.runtime.share': (location) => platform.setOwnProcess(location, false),
  'penumbra.runtime.endProcess': (location) => platform.endProcess(location),
};

/** Changes how the bundle that the variable `id` names is run, and gives its new state. */
export class Manage extends AbstractActionHandler<string | undefined> {
  async run(variables: Variables): Promise<string | undefined> {
    const id = this.requireText(variables, 'id');
    const find = async (): Promise<BundleInfo | undefined> => (await platform.read()).find((one) => one.id === id);
    const bundle = await find();
    if (!bundle) throw new Error(`No bundle with the id ${id} is installed in ${platform.folders.join(', ')}`);
    await CHANGES[this.id]?.(bundle.location);
    return (await find())?.state;
  }
}
