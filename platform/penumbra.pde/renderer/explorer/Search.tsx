import { Icon, View } from 'penumbra.widgets';
import { attempt } from 'penumbra.widgets.internal';
import { Tree } from 'penumbra.widgets.tree';
import { workbench } from 'penumbra-rcp';
import { useViewState } from 'penumbra-rcp/react';
import { type FormEvent, type ReactNode, useRef, useState } from 'react';
import { listOwnFiles } from './entries';

const MOST_MATCHES = 2000;
const NOT_TEXT = /\.(png|gif|jpe?g|ico|icns|webp|avif|woff2?|ttf|otf|wasm|node|zip|jar|pdf)$/i;

/** A file with matches, or one line of it. */
interface Found {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The text before the match, the match, and the text after it. A file has its path and its bundle instead. */
  readonly texts: readonly string[];
  readonly lines?: readonly Found[];
}

interface Outcome {
  readonly files: readonly Found[];
  readonly summary: string;
}

/** Finds text in the files of the user's bundles, with their unsaved changes. */
export function Search(): ReactNode {
  const [query, setQuery] = useViewState('query', '');
  const [matchesCase, setMatchesCase] = useViewState('matchesCase', false);
  const [outcome, setOutcome] = useState<Outcome>({ files: [], summary: '' });
  const running = useRef<AbortController>(undefined);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    running.current?.abort();
    const { signal } = (running.current = new AbortController());
    setOutcome({ files: [], summary: query && 'Searching…' });
    const pattern = new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), matchesCase ? '' : 'i');
    if (query)
      attempt(
        'Could not search',
        search(pattern, signal).then((found) => signal.aborted || setOutcome(found)),
      );
  };
  return (
    <View>
      <form className="pn-toolbar" role="search" onSubmit={submit}>
        <input
          type="search"
          className="pw-filter"
          aria-label="Text to find"
          placeholder="Text to find, then Enter"
          data-autofocus
          value={query}
          onChange={({ target }) => setQuery(target.value)}
        />
        <label className="pw-check">
          <input type="checkbox" checked={matchesCase} onChange={({ target }) => setMatchesCase(target.checked)} />
          Match case
        </label>
        <span className="pn-spacer" />
        <output className="pn-muted">{outcome.summary}</output>
      </form>
      <Tree<Found>
        label="Matches"
        roots={outcome.files}
        keyOf={({ file, line, lines }) => (lines ? file : `${file}:${line}`)}
        textOf={({ texts }) => texts.join('')}
        hasChildren={({ lines }) => lines !== undefined}
        childrenOf={({ lines = [] }) => lines}
        expanded
        row={drawRow}
        onOpen={({ file, line, column }) =>
          attempt('Could not open the file', workbench.openEditor(file, { line, column }))
        }
      />
    </View>
  );
}

function drawRow({ line, lines, texts: [first, second, third] }: Found): ReactNode {
  return lines ? (
    <>
      <Icon name="file" className="pn-muted" />
      <span className="pn-truncate">{first}</span> <span className="pw-aside">{second}</span>
    </>
  ) : (
    <>
      <span className="pw-aside">{line}</span>
      <span className="pn-mono pn-truncate">
        {first}
        <mark>{second}</mark>
        {third}
      </span>
    </>
  );
}

async function search(pattern: RegExp, signal: AbortSignal): Promise<Outcome> {
  const files: Found[] = [];
  let [count, unread] = [0, 0];
  for (const { file, path, bundle } of await listOwnFiles()) {
    if (signal.aborted || count >= MOST_MATCHES) break;
    if (NOT_TEXT.test(path)) continue;
    const text = await workbench.readDocument(file).catch(() => void unread++);
    const lines = linesWith(pattern, file, text ?? '').slice(0, MOST_MATCHES - count);
    if (lines[0]) files.push({ ...lines[0], texts: [path, bundle.id], lines });
    count += lines.length;
  }
  const found =
    count < MOST_MATCHES ? `Matching lines: ${count}.` : `Only the first ${count} matching lines are shown.`;
  return { files, summary: unread > 0 ? `${found} Files that could not be read as text: ${unread}.` : found };
}

function linesWith(pattern: RegExp, file: string, text: string): Found[] {
  return text.split('\n').flatMap((line, index) => {
    const match = pattern.exec(line);
    if (!match) return [];
    const [from, to] = [match.index, match.index + match[0].length];
    const texts = [line.slice(Math.max(0, from - 40), from).trimStart(), match[0], line.slice(to, to + 200)];
    return { file, line: index + 1, column: from + 1, texts };
  });
}
