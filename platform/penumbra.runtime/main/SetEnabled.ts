import { platform, type Variables } from 'penumbra-rcp';
import { AbstractActionHandler } from 'penumbra.actions';

/** Enables or disables the bundle that the variable `id` names, and gives its new state. */
export class SetEnabled extends AbstractActionHandler<string | undefined> {
  async run(variables: Variables): Promise<string | undefined> {
    const id = this.requireText(variables, 'id');
    const find = async (): Promise<{ location: string; state: string } | undefined> =>
      (await platform.read()).find((bundle) => bundle.id === id);
    const bundle = await find();
    if (!bundle) throw new Error(`No bundle with the id ${id} is installed in ${platform.folders.join(', ')}`);
    await platform.setEnabled(bundle.location, this.id === 'penumbra.runtime.enable');
    return (await find())?.state;
  }
}
