/** Choices from the bundle that the edited file lies in. */
import { bundleOf, classNamesOf, packageNamesOf } from '../bundles';
import { type BundleFile, platform } from 'penumbra-rcp';
import type { Choice } from './offer';

export async function ownId(path: string): Promise<string | undefined> {
  return bundleOf(path, await platform.read())?.id;
}

export async function ownFiles(path: string): Promise<readonly BundleFile[]> {
  const own = bundleOf(path, await platform.read());
  return own ? platform.getFiles(own.location) : [];
}

export async function ownCode(path: string, kind: 'classes' | 'packages'): Promise<Choice[]> {
  const files = await ownFiles(path);
  const paths = new Map(files.map((file) => [file.names[0], file.path]));
  const names = kind === 'classes' ? classNamesOf(files) : packageNamesOf(files);
  return names.map((label) => ({ label, detail: paths.get(label) }));
}
