import { closeSearchPanel, findNext, findPrevious, getSearchQuery, openSearchPanel } from '@codemirror/search';
import { replaceAll, replaceNext, search, SearchQuery, setSearchQuery } from '@codemirror/search';
import type { EditorState, Extension, Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { messages } from 'penumbra-rcp';
import { isKey } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import { flushSync } from 'react-dom';

/** A longer text is searched on Enter, and not with every key. */
const LONGEST_COUNTED = 500_000;
const MOST_COUNTED = 10_000;

const OPTIONS = [
  ['caseSensitive', 'Aa'],
  ['wholeWord', 'W'],
  ['regexp', '.*'],
] as const;

type Terms = ConstructorParameters<typeof SearchQuery>[0];
type Match = { readonly from: number; readonly to: number };

/** CodeMirror marks matches only while a panel of its own is open, so it gets an empty one. */
export const finding: Extension = search({
  literal: true,
  createPanel: () => ({ dom: document.createElement('div') }),
});

/** Opens the bar, with the selection if that is a short one, and gives it the keyboard. */
export function openFind(view: EditorView): void {
  flushSync(() => {
    if (view.hasFocus) closeSearchPanel(view);
    openSearchPanel(view);
  });
  const field = view.dom.closest('.text-editor')?.querySelector<HTMLInputElement>('.text-find input');
  field?.focus();
  field?.select();
}

export function FindBar({ view, state }: { view: EditorView; state: EditorState }): ReactNode {
  const query = getSearchQuery(state);
  const { doc, readOnly } = state;
  const matches = useMemo(() => matchesIn(doc, query), [doc, query]);
  const [fruitless, setFruitless] = useState<SearchQuery>();
  const fault = faultOf(query);

  const change = (terms: Partial<Terms>): void => {
    // Only a regular expression has escapes, also in its replacement.
    const next = new SearchQuery({ ...query, ...terms, literal: !(terms.regexp ?? query.regexp) });
    const all = 'replace' in terms ? [] : (matchesIn(doc, next) ?? []);
    const match = all.find(({ from }) => from >= state.selection.main.from) ?? all[0];
    view.dispatch({
      selection: match && { anchor: match.from, head: match.to },
      effects: [setSearchQuery.of(next), ...(match ? [EditorView.scrollIntoView(match.from)] : [])],
    });
  };
  const run = (command: (view: EditorView) => boolean): void => {
    if (query.valid) setFruitless(command(view) ? undefined : query);
  };
  const close = (): void => {
    closeSearchPanel(view);
    view.focus();
  };
  const onEnter = (command: typeof findNext) => (event: KeyboardEvent) => {
    if (isKey(event, 'Enter')) run(command);
    if (isKey(event, 'Shift+Enter')) run(findPrevious);
  };
  const button = (label: string, onClick: () => void, face = label, pressed?: boolean): ReactNode => (
    <button key={label} type="button" title={label} aria-label={label} aria-pressed={pressed} onClick={onClick}>
      {face}
    </button>
  );

  return (
    <div role="search" className="pn-toolbar" onKeyDown={(event) => isKey(event, 'Escape') && close()}>
      <div className="text-find">
        <input
          aria-label={messages.get('find.find')}
          placeholder={messages.get('find.find')}
          aria-invalid={fault !== undefined}
          autoFocus
          value={query.search}
          onChange={({ target }) => change({ search: target.value })}
          onKeyDown={onEnter(findNext)}
        />
        {OPTIONS.map(([name, face]) =>
          button(messages.get(`find.${name}`), () => change({ [name]: !query[name] }), face, query[name]),
        )}
        <output className={fault ? 'pn-error' : 'pn-muted'}>
          {fault ?? tally(fruitless === query ? (matches ?? []) : matches, state)}
        </output>
        {button(messages.get('find.previous'), () => run(findPrevious), '↑')}
        {button(messages.get('find.next'), () => run(findNext), '↓')}
      </div>
      <div className="text-find">
        {!readOnly && (
          <>
            <input
              aria-label={messages.get('find.replaceWith')}
              placeholder={messages.get('find.replaceWith')}
              value={query.replace}
              onChange={({ target }) => change({ replace: target.value })}
              onKeyDown={onEnter(replaceNext)}
            />
            {button(messages.get('find.replace'), () => run(replaceNext))}
            {button(messages.get('find.replaceAll'), () => run(replaceAll))}
          </>
        )}
        {button(messages.get('find.close'), close, '×')}
      </div>
    </div>
  );
}

function matchesIn(text: Text, query: SearchQuery): Match[] | undefined {
  if (!query.valid || text.length > LONGEST_COUNTED) return undefined;
  const cursor = query.getCursor(text);
  const matches: Match[] = [];
  for (let step = cursor.next(); !step.done && matches.length < MOST_COUNTED; step = cursor.next())
    matches.push(step.value);
  return matches;
}

function tally(matches: readonly Match[] | undefined, { selection: { main } }: EditorState): string {
  if (!matches) return '';
  if (matches.length === 0) return messages.get('find.none');
  const count = matches.length.toLocaleString(messages.locale) + (matches.length === MOST_COUNTED ? '+' : '');
  const index = matches.findIndex(({ from, to }) => from === main.from && to === main.to);
  return index < 0 ? messages.get('find.found', { count }) : messages.get('find.place', { place: index + 1, count });
}

function faultOf({ search: pattern, regexp }: SearchQuery): string | undefined {
  try {
    return void (regexp && new RegExp(pattern, 'u'));
  } catch (error) {
    return (error as Error).message.replace(/^.*: /s, '');
  }
}
