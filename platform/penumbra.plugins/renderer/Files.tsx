import { Icon } from 'penumbra.widgets';
import { attempt, compareText, useAnswer } from 'penumbra.widgets.internal';
import { Tree } from 'penumbra.widgets.tree';
import { type BundleFile, type BundleInfo, messages, platform, workbench } from 'penumbra-rcp';
import { type ReactNode, useCallback } from 'react';
import './files.css';

interface Entry {
  readonly key: string;
  readonly name: string;
  /** A folder has none. */
  readonly file?: string;
  readonly children: readonly Entry[];
}

/** A bundle with more files and folders than this starts collapsed. */
const MOST_OPEN = 60;

function countOf(entries: readonly Entry[]): number {
  return entries.reduce((sum, { children }) => sum + 1 + countOf(children), 0);
}

/** What lies in the folder that `prefix` names: folders first. */
function entriesIn(files: readonly BundleFile[], prefix = ''): Entry[] {
  const groups = new Map<string, BundleFile[]>();
  for (const file of files) {
    const name = file.path.slice(prefix.length).split('/', 1)[0]!;
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(file);
  }
  return Array.from(groups, ([name, inside]): Entry => {
    const key = prefix + name;
    const [first] = inside;
    return first!.path === key
      ? { key, name, file: first!.file, children: [] }
      : { key, name, children: entriesIn(inside, `${key}/`) };
  }).sort((a, b) => Number(Boolean(a.file)) - Number(Boolean(b.file)) || compareText(a.name, b.name));
}

/** It is read again whenever the bundle is described anew. */
export function Files({ bundle }: { bundle: BundleInfo }): ReactNode {
  // The reason why a bundle cannot be read is shown above.
  const entries = useAnswer(useCallback(() => platform.getFiles(bundle.location).then(entriesIn, () => []), [bundle]));
  if (!entries?.length) return null;
  return (
    // The view's context menu acts on the whole bundle, which is not what a click on a file means.
    <div className="plugins-files" onContextMenu={(event) => event.preventDefault()}>
      <h3>{messages.get('details.files')}</h3>
      <Tree
        label={messages.get('details.files')}
        roots={entries}
        keyOf={({ key }) => key}
        textOf={({ name }) => name}
        hasChildren={({ file }) => !file}
        childrenOf={({ children }) => children}
        expanded={countOf(entries) <= MOST_OPEN}
        row={({ name, file }) => (
          <>
            <Icon name={file ? 'file' : 'folder'} className="pn-muted" />
            <span className="pw-main pn-truncate">{name}</span>
          </>
        )}
        onOpen={({ name, file }) => file && attempt(messages.get('failed.open', { name }), workbench.openEditor(file))}
      />
    </div>
  );
}
