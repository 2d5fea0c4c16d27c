import { type BundleInfo, type CommandVariables, platform, type Variables, workbench } from 'penumbra-rcp';
import { openManifest } from './project';

/** Opens the manifest of the selected bundle if the variable `of` is `selection`, or else of one that the user picks. */
export class OpenManifest {
  async run({ of, selection }: CommandVariables<BundleInfo> & Variables): Promise<void> {
    const bundle = of === 'selection' ? selection?.items[0] : await pickBundle();
    if (bundle) await openManifest(bundle.location);
  }
}

async function pickBundle(): Promise<{ location: string } | undefined> {
  const bundles = (await platform.read()).toSorted((a, b) => Number(a.builtIn) - Number(b.builtIn));
  const items = bundles.map(({ id, name, version, location }) => ({
    label: id,
    detail: `${name} ${version}`,
    location,
  }));
  return workbench.pick('Open a plug-in manifest', items);
}
