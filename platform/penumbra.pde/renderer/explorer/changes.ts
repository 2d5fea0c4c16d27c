/** Asks the user, and changes a bundle's files. Each gives the path to select then, or nothing if it is cancelled. */
import { messageOf } from 'penumbra.widgets.internal';
import { workbench } from 'penumbra-rcp';
import { bundleFiles } from '../project';
import type { Entry } from './entries';

function faultOfPath(path: string): string | undefined {
  if (path.split('/').some((step) => /^\.{0,2}$|[\\:*?"<>|]/.test(step.trim())))
    return 'Write a path inside the plug-in, such as renderer/View.tsx.';
  return undefined;
}

/** Asks until `change` succeeds with the answer, so that a name which is taken can be corrected. */
async function askForPath(
  title: string,
  ok: string,
  value: string,
  change: (path: string) => Promise<void>,
): Promise<string | undefined> {
  const detail = "The path starts at the plug-in's folder. Folders that are missing are made.";
  const validate = async (text: string): Promise<string | undefined> =>
    faultOfPath(text) ?? (await change(text.trim()).then(() => undefined, messageOf));
  return (await workbench.prompt(title, { ok, value, detail, validate }))?.trim();
}

export async function newFile({ location, kind, path }: Entry): Promise<string | undefined> {
  const folder = kind === 'folder' ? `${path}/` : path.slice(0, path.lastIndexOf('/') + 1);
  let file = '';
  const made = await askForPath('New file', 'Create', `${folder}Untitled.ts`, async (wanted) => {
    file = await bundleFiles.write(location, wanted, '');
  });
  if (made) await workbench.openEditor(file);
  return made;
}

export function rename({ location, name, path }: Entry): Promise<string | undefined> {
  return askForPath(`Rename or move ${name}`, 'Rename', path, async (wanted) => {
    if (wanted !== path) await workbench.moveDocument(...(await bundleFiles.move(location, path, wanted)));
  });
}

export async function remove({ location, name, path }: Entry): Promise<string | undefined> {
  const confirm = (message: string, ok: string, detail?: string): Promise<boolean> =>
    workbench.confirm(message, { ok, detail, destructive: true });
  if (!(await confirm(`Move ${name} to the trash?`, 'Move to Trash'))) return undefined;
  try {
    await bundleFiles.trash(location, path);
  } catch (error) {
    const detail = `It could not be moved to the trash: ${messageOf(error)}`;
    if (!(await confirm(`Delete ${name} for good?`, 'Delete', detail))) return undefined;
    await bundleFiles.remove(location, path);
  }
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}
