/** The bundle that an editor's file belongs to. */
import { attempt, baseName, useAnswer } from 'penumbra.widgets.internal';
import { bundleOf } from 'penumbra.editor.text.bundles';
import { actions, bundle as self, type BundleFile, type BundleInfo, platform, workbench } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { useCallback } from 'react';
import type { Sources } from '../common/code/base';
import type { BundleFiles } from '../main/BundleFiles';

export interface Project {
  /** Absent for a file that lies in no plug-ins folder. */
  readonly bundle?: BundleInfo;
  readonly bundles: readonly BundleInfo[];
  readonly files: readonly BundleFile[];
}

/** Follows the bundle as it changes. `undefined` until it has been read. */
export function useProject(path: string): Project | undefined {
  const bundles = useLive(platform);
  const read = useCallback(async (): Promise<Project | undefined> => {
    const bundle = bundles && bundleOf(path, bundles);
    // A bundle that has just been removed has no files, and the next change says so.
    const files = bundle ? await platform.getFiles(bundle.location).catch(() => []) : [];
    return bundles && { bundle, bundles, files };
  }, [bundles, path]);
  return useAnswer(read);
}

/** A file by its path from the bundle's root, in any letter case. */
export function fileAt({ files }: Pick<Project, 'files'>, path: string): BundleFile | undefined {
  const wanted = path.trim().replace(/^\.?\/?(\$nl\$\/)?/, '');
  return (
    files.find((one) => one.path === wanted) ?? files.find((one) => one.path.toLowerCase() === wanted.toLowerCase())
  );
}

export function fileNamed({ files }: Pick<Project, 'files'>, name: string): BundleFile | undefined {
  return files.find(({ names }) => names.includes(name));
}

export function sourcesOf(bundles: readonly BundleInfo[]): Sources {
  return { bundles, getFiles: (location) => platform.getFiles(location), read: (file) => workbench.readDocument(file) };
}

export const bundleFiles = self.connect<BundleFiles>('penumbra.pde.BundleFiles');

export function createFile(location: string, path: string, text: string): Promise<string> {
  return bundleFiles.write(location, path, text);
}

export function openFile(file: string): void {
  attempt(`Could not open ${baseName(file)}`, workbench.openEditor(file));
}

export async function manifestOf(location: string): Promise<string> {
  const manifest = fileAt({ files: await platform.getFiles(location) }, 'META-INF/MANIFEST.MF');
  if (!manifest) throw new Error(`${location} has no manifest.`);
  return manifest.file;
}

type RevealListener = (location: string, path: string) => void;

let explorer: RevealListener | undefined;
let waiting: Parameters<RevealListener> | undefined;

/** Has the Plug-in Explorer select a file of a bundle: at once, or as soon as it has been drawn. */
export const reveals = {
  tell(location: string, path: string): void {
    if (explorer) explorer(location, path);
    else waiting = [location, path];
  },
  follow(listener: RevealListener): () => void {
    explorer = listener;
    if (waiting) listener(...waiting);
    waiting = undefined;
    return () => (explorer = undefined);
  },
};

/** Opens it, and selects it in the Plug-in Explorer and its bundle in the Plug-ins view. */
export async function openManifest(location: string): Promise<void> {
  await workbench.openEditor(await manifestOf(location));
  reveals.tell(location, 'META-INF/MANIFEST.MF');
  await actions.run('penumbra.plugins.select', { location });
}
