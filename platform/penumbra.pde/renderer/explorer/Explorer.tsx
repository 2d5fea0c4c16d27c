import { Icon } from 'penumbra.widgets';
import { attempt, SeverityIcon } from 'penumbra.widgets.internal';
import { Tree } from 'penumbra.widgets.tree';
import { platform, type Problem, problems, type Severity, workbench } from 'penumbra-rcp';
import { useCommand, useLive, useViewState } from 'penumbra-rcp/react';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { openFile, openManifest, reveals } from '../project';
import { newFile, remove, rename } from './changes';
import { type Entry, entryOf, keyOf, keysTo, readChildren } from './entries';

/** The user's bundles and their files. */
export function Explorer(): ReactNode {
  const bundles = useLive(platform);
  const [showsAll, setShowsAll] = useViewState('builtIn', false);
  const [selected, select] = useViewState<readonly string[]>('selected', []);
  const [refreshes, setRefreshes] = useState(0);
  const roots = useMemo(
    () =>
      (bundles ?? [])
        .filter(({ builtIn }) => showsAll || !builtIn)
        .toSorted((a, b) => Number(a.builtIn) - Number(b.builtIn) || a.id.localeCompare(b.id, 'en'))
        .map(entryOf),
    // oxlint-disable-next-line react-hooks/exhaustive-deps -- new roots make the tree read the files again
    [bundles, showsAll, refreshes],
  );
  const troubles = troublesOf(useLive(problems) ?? []);
  useEffect(() => {
    return reveals.follow((location, path) => select(keysTo(location, path)));
  }, [select]);

  const isWritable = roots.some(({ location, readOnly }) => location === selected[0] && !readOnly);
  const useChange = (id: string, change: (entry: Entry) => Promise<string | undefined>, enabled: boolean): void =>
    useCommand<Entry>(
      id,
      async ({ selection }) => {
        const entry = selection?.items[0];
        const path = entry && (await change(entry));
        if (entry && path !== undefined) select(path ? keysTo(entry.location, path) : [entry.location]);
        setRefreshes((count) => count + 1);
      },
      { enabled },
    );
  useChange('penumbra.pde.newFile', newFile, isWritable);
  useChange('penumbra.workbench.rename', rename, isWritable && selected.length > 1);
  useChange('penumbra.workbench.delete', remove, isWritable && selected.length > 1);
  useCommand<Entry>(
    'penumbra.workbench.copy',
    ({ selection }) => {
      const entry = selection?.items[0];
      return entry && navigator.clipboard.writeText(entry.file ?? keyOf(entry));
    },
    { enabled: selected.length > 0 },
  );
  useCommand('penumbra.pde.refresh', () => setRefreshes(refreshes + 1));
  useCommand('penumbra.pde.showBuiltIn', () => setShowsAll(!showsAll), { checked: showsAll });

  const drawRow = (entry: Entry): ReactNode => {
    const severity = troubles.get(keyOf(entry).replaceAll('\\', '/'));
    return (
      <>
        <Icon name={entry.kind} className="pn-muted" />
        <span className="pw-main pn-truncate">{entry.name}</span>
        {entry.kind === 'bundle' && entry.readOnly && <Icon name="lock" label="read-only" className="pn-muted" />}
        {severity && <SeverityIcon severity={severity} />}
      </>
    );
  };
  const open = ({ kind, file, location }: Entry): void => {
    if (file) openFile(file);
    else if (kind === 'bundle') attempt('Could not open the manifest', openManifest(location));
  };

  return (
    <div className="pn-fill">
      <Tree<Entry>
        label="Plug-ins and their files"
        roots={roots}
        keyOf={keyOf}
        textOf={({ name }) => name}
        hasChildren={({ kind }) => kind !== 'file'}
        childrenOf={(entry) => entry.children ?? readChildren(entry)}
        row={drawRow}
        empty={bundles && <NoPlugins />}
        selected={selected}
        selectionKind="penumbra.pde.entry"
        stateKey="tree"
        onSelect={select}
        onOpen={open}
      />
    </div>
  );
}

function NoPlugins(): ReactNode {
  return (
    <>
      <p>The plug-ins folder is empty.</p>
      <button
        type="button"
        onClick={() => attempt('Could not make a plug-in', workbench.runCommand('penumbra.pde.newPlugin'))}
      >
        New Plug-in…
      </button>
    </>
  );
}

/** The gravest severity in each file and in each folder above it, by its path with forward slashes. */
function troublesOf(all: readonly Problem[]): Map<string, Severity> {
  const troubles = new Map<string, Severity>();
  for (const { severity, file } of all) {
    const steps = severity === 'info' ? [] : file.split(/[/\\]/);
    for (const path of steps.map((_, index) => steps.slice(0, index + 1).join('/')))
      if (troubles.get(path) !== 'error') troubles.set(path, severity);
  }
  return troubles;
}
