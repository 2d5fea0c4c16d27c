import { workbench } from 'penumbra-rcp';
import { useCommand, usePublishSelection, useViewState } from 'penumbra-rcp/react';
import { type ReactNode, useState } from 'react';
import type { Entry } from '../main/Files';
import { Tree } from './Tree';
import { files, useRows } from './useRows';
import './navigator.css';

const validate = (name: string): string | undefined =>
  /^\.{0,2}$|[/\\]/.test(name.trim()) ? 'Type a name, without slashes.' : undefined;

export function Navigator(): ReactNode {
  const [root, setRoot] = useViewState('root', '');
  const [expanded, setExpanded] = useViewState<string[]>('expanded', []);
  const [path, select] = useState<string>();
  const { rows, errors, refresh } = useRows(root, expanded);
  const selected = rows.find(({ entry }) => entry.path === path)?.entry;
  usePublishSelection(selected && { kind: selected.kind, items: [selected] });

  const toggle = (folder: string): void =>
    setExpanded((all) => (all.includes(folder) ? all.filter((other) => other !== folder) : [...all, folder]));
  const show = (changed: string | undefined): void => {
    select(changed);
    refresh();
  };
  const useOnSelected = (id: string, run: (entry: Entry) => unknown): void =>
    useCommand(id, () => selected && run(selected), { enabled: selected !== undefined });

  useCommand('example.files.navigator.refresh', refresh, { enabled: root !== '' });
  useCommand('example.files.navigator.choose', async () =>
    setRoot((await workbench.chooseFolder('Show Folder')) ?? root),
  );
  useCommand(
    'example.files.navigator.newFile',
    async () => {
      const name = await workbench.prompt('Name of the new file', { ok: 'Create', validate });
      if (name === undefined) return;
      const created = await files.create(selected?.path ?? root, name);
      if (selected?.kind === 'folder' && !expanded.includes(selected.path)) toggle(selected.path);
      show(created);
    },
    { enabled: root !== '' },
  );
  useOnSelected('example.files.navigator.open', (entry) =>
    entry.kind === 'folder' ? toggle(entry.path) : workbench.openEditor(entry.path),
  );
  useOnSelected('penumbra.workbench.copy', (entry) => navigator.clipboard.writeText(entry.path));
  useOnSelected('penumbra.workbench.rename', async (entry) => {
    const name = await workbench.prompt(`Rename ${entry.name}`, { value: entry.name, ok: 'Rename', validate });
    if (name !== undefined) show(await files.rename(entry.path, name));
  });
  useOnSelected('penumbra.workbench.delete', async (entry) => {
    const options = { detail: 'This cannot be undone.', ok: 'Delete', destructive: true };
    if (!(await workbench.confirm(`Delete ${entry.name}?`, options))) return;
    await files.remove(entry.path);
    show(undefined);
  });

  return (
    <div className="pn-fill">
      {errors.length > 0 && (
        <p role="alert" className="pn-error navigator-note">
          {errors.join('\n')}
        </p>
      )}
      {root && rows.length + errors.length === 0 && <p className="pn-muted navigator-note">The folder is empty.</p>}
      {root ? (
        <Tree {...{ rows, expanded, select, toggle }} selected={selected?.path} />
      ) : (
        <div className="pn-empty">
          <p>No folder is shown.</p>
          <button type="button" data-autofocus onClick={() => workbench.runCommand('example.files.navigator.choose')}>
            Show Folder…
          </button>
        </div>
      )}
    </div>
  );
}
