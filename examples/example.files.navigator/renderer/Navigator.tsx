import { Icon, type IconName } from 'penumbra.widgets';
import { Tree } from 'penumbra.widgets.tree';
import { bundle, messages, workbench } from 'penumbra-rcp';
import { useCommand, useViewState } from 'penumbra-rcp/react';
import { type ReactNode, useEffect, useState } from 'react';
import type { Entry, Files } from '../main/Files';

const files = bundle.connect<Files>('example.files.navigator.Files');

const validate = (name: string): string | undefined =>
  /^\.{0,2}$|[/\\]/.test(name.trim()) ? messages.get('badName') : undefined;

const tell = ({ message }: Error): void => workbench.notify(message, { severity: 'error' });

export function Navigator(): ReactNode {
  const [root, setRoot] = useViewState('root', '');
  useCommand('example.files.navigator.choose', async () =>
    setRoot((await workbench.chooseFolder(messages.get('chooseTitle'))) ?? root),
  );
  return (
    <div className="pn-fill">
      {root ? (
        <Folder key={root} root={root} />
      ) : (
        <div className="pn-empty">
          <p>{messages.get('noFolder')}</p>
          <button type="button" data-autofocus onClick={() => workbench.runCommand('example.files.navigator.choose')}>
            {messages.get('choose')}
          </button>
        </div>
      )}
    </div>
  );
}

function Folder({ root }: { root: string }): ReactNode {
  // The paths of the folders that lead to the selected entry, and then its own.
  const [selected, select] = useViewState<readonly string[]>('selected', []);
  const [top, setTop] = useState(() => files.list(root));
  const show = (paths: readonly string[]): void => {
    select(paths);
    setTop(files.list(root));
  };
  const [element, setElement] = useState<HTMLElement | null>(null);
  useEffect(() => {
    const window = element?.ownerDocument.defaultView;
    const refresh = (): void => setTop(files.list(root));
    if (element?.ownerDocument.activeElement?.matches('body'))
      element.querySelector<HTMLElement>('[role=tree]')?.focus();
    window?.addEventListener('focus', refresh);
    return () => window?.removeEventListener('focus', refresh);
  }, [element, root]);

  const above = selected.slice(0, -1);
  const useOnSelected = (id: string, run: (entry: Entry) => unknown): void =>
    useCommand<Entry>(id, ({ selection }) => selection && run(selection.items[0]!), { enabled: selected.length > 0 });

  useCommand('example.files.navigator.refresh', () => show(selected));
  useCommand<Entry>('example.files.navigator.newFile', async ({ selection }) => {
    const name = await workbench.prompt(messages.get('newName'), { ok: messages.get('create'), validate });
    const folders = !selection ? [] : selection.kind === 'folder' ? selected : above;
    if (name !== undefined) show([...folders, await files.create(folders.at(-1) ?? root, name)]);
  });
  useOnSelected('example.files.navigator.open', ({ path }) => workbench.openEditor(path));
  useOnSelected('penumbra.workbench.copy', ({ path }) => navigator.clipboard.writeText(path));
  useOnSelected('penumbra.workbench.rename', async ({ name, path }) => {
    const options = { value: name, ok: messages.get('rename'), validate };
    const newName = await workbench.prompt(messages.get('renameTitle', { name }), options);
    if (newName === undefined) return;
    const renamed = await files.rename(path, newName);
    show([...above, renamed]);
    await workbench.moveDocument(path, renamed);
  });
  useOnSelected('penumbra.workbench.delete', async ({ name, path }) => {
    const options = { detail: messages.get('noUndo'), ok: messages.get('delete'), destructive: true };
    if (!(await workbench.confirm(messages.get('deleteTitle', { name }), options))) return;
    await files.remove(path);
    show([]);
  });

  return (
    <div ref={setElement} className="pn-fill">
      <Tree<Entry>
        label={messages.get('files')}
        roots={top}
        keyOf={({ path }) => path}
        textOf={({ name }) => name}
        hasChildren={({ kind }) => kind === 'folder'}
        childrenOf={({ path }) => files.list(path)}
        row={(entry) => (
          <>
            <Icon name={iconOf(entry)} className="pn-muted" />
            <span className="pn-truncate">{entry.name}</span>
          </>
        )}
        empty={messages.get('empty')}
        selected={selected}
        selectionKind={({ kind }) => kind}
        stateKey="tree"
        onSelect={select}
        onOpen={({ kind, path }) => kind === 'file' && workbench.openEditor(path).catch(tell)}
      />
    </div>
  );
}

function iconOf({ kind, name }: Entry): IconName {
  if (kind === 'folder') return 'folder';
  return /\.[ct]sv$/i.test(name) ? 'grid' : /\.(png|jpe?g|gif|svg|webp)$/i.test(name) ? 'image' : 'file';
}
