import { Filter, filterByWords, Icon, type IconName } from 'penumbra.widgets';
import { KeepFocus, SeverityIcon } from 'penumbra.widgets.internal';
import { Tree } from 'penumbra.widgets.tree';
import { type Problem, workbench } from 'penumbra-rcp';
import { isKey, useCommand, usePublishSelection, useViewState } from 'penumbra-rcp/react';
import { type ReactNode, useContext, useRef, useState } from 'react';
import { ReadOnly } from './editing';
import { ChangeButton, ProblemList } from './parts';

/** A row of the tree, and what can be done with it. */
export interface Item {
  readonly key: string;
  readonly icon: IconName;
  readonly label: string;
  readonly aside?: string;
  /** Its own, and those of what lies below it. */
  readonly problems?: readonly Problem[];
  readonly children: readonly Item[];
  /** What New in the context menu can add here, by the names that plugin.xml uses. */
  readonly adds?: Readonly<Record<string, () => unknown>>;
  details(): ReactNode;
  remove?(): void;
  /** Swaps the item with its neighbour. Absent if there is no neighbour on that side. */
  raise?(): void;
  lower?(): void;
}

/** A tree with more items at its top than this gets a filter. */
const FEW = 8;
/** A tree with more items in all than this starts collapsed. */
const MOST_OPEN = 60;

export type Select = (key: string) => void;

/** The key of the selected item of a page. It outlives the page and a restart. */
export function useSelected(page: string): [string, Select] {
  return useViewState(`selected ${page}`, '');
}

export interface OutlineProps {
  readonly title: string;
  readonly items: readonly Item[];
  readonly selected: string;
  /** The buttons that add items. */
  readonly buttons: ReactNode;
  readonly empty: string;
  onSelect: Select;
}

/** The item with this key or, if that has gone, the nearest. */
function itemAt(items: readonly Item[], key: string): Item | undefined {
  const above = items.find((item) => `${key}/`.startsWith(`${item.key}/`));
  return above && above.key !== key ? (itemAt(above.children, key) ?? above) : above;
}

function pathTo(items: readonly Item[], key: string): string[] {
  const above = items.find((item) => `${key}/`.startsWith(`${item.key}/`));
  return above ? [above.key, ...pathTo(above.children, key)] : [];
}

function countItems(items: readonly Item[]): number {
  return items.reduce((sum, { children }) => sum + 1 + countItems(children), 0);
}

/**
 * The key to select once `item` has been removed. Keys are positions, so the items before it and above it keep their
 * keys.
 */
function neighbourOf(items: readonly Item[], item: Item): string | undefined {
  const index = items.indexOf(item);
  if (index >= 0) return items[index - 1]?.key ?? (items[index + 1] && item.key);
  const above = items.find(({ key }) => item.key.startsWith(`${key}/`))!;
  return neighbourOf(above.children, item) ?? above.key;
}

/** The items that match, with all that lies below them, and what leads to them. */
function filterItems(items: readonly Item[], query: string): Item[] {
  const matching = new Set(filterByWords(items, query, ({ label, aside }) => [label, aside]));
  return items.flatMap((item) => {
    if (matching.has(item)) return item;
    const children = filterItems(item.children, query);
    return children.length > 0 ? { ...item, children } : [];
  });
}

/**
 * A tree with the form of its selected item beside it, or below it in a narrow editor. Enter moves to the form, and Escape
 * moves back.
 */
export function Outline({ title, items, selected, buttons, empty, onSelect }: OutlineProps): ReactNode {
  const root = useRef<KeepFocus>(null);
  // The filter stays while the user picks among the items that it shows. Any other change of the selection clears it,
  // so that an added or moved item is not hidden.
  const [filter, setFilter] = useState({ query: '', selected });
  const query = filter.selected === selected ? filter.query : '';
  const [isSmall] = useState(() => countItems(items) <= MOST_OPEN);
  const shown = filterItems(items, query);
  const item = itemAt(items, selected) ?? items[0];
  const pick = (next: string, nextQuery = query): void => {
    setFilter({ query: nextQuery, selected: next });
    onSelect(next);
  };
  const remove =
    item?.remove &&
    ((): void => {
      item.remove!();
      pick(neighbourOf(items, item) ?? '', '');
    });
  const readOnly = useContext(ReadOnly);
  // In the form, these keys belong to its controls.
  const [isInForm, setInForm] = useState(false);
  const adds = item?.adds ?? {};
  const offers = Object.fromEntries(Object.keys(adds).map((name) => [`adds${name}`, true]));
  usePublishSelection(
    item && !isInForm ? { kind: 'penumbra.pde.item', items: [{ label: item.label, ...offers }] } : undefined,
  );
  const when = (run: unknown): { enabled: boolean } => ({ enabled: !readOnly && !isInForm && Boolean(run) });
  useCommand('penumbra.workbench.delete', () => remove?.(), when(remove));
  useCommand(
    'penumbra.pde.newPart',
    async ({ what }) => adds[String(what ?? (await workbench.pick('Add', Object.keys(adds))))]?.(),
    when(item?.adds),
  );
  useCommand('penumbra.pde.moveUp', () => item?.raise?.(), when(item?.raise));
  useCommand('penumbra.pde.moveDown', () => item?.lower?.(), when(item?.lower));

  return (
    <KeepFocus
      ref={root}
      className="pde-outline"
      onFocus={({ target }) => setInForm(target.closest('.pde-details') !== null)}
    >
      <div className="pde-master">
        <div className="pde-tools">
          {buttons}
          <span className="pn-spacer" />
          <ChangeButton quiet label="Move up" icon="raise" onClick={item?.raise} />
          <ChangeButton quiet label="Move down" icon="lower" onClick={item?.lower} />
          <ChangeButton quiet label="Remove" icon="trash" onClick={remove} />
        </div>
        {(items.length > FEW || query) && (
          <Filter
            label={`Filter ${title.toLowerCase()}`}
            value={query}
            onChange={(next) => pick((next && filterItems(items, next)[0]?.key) || selected, next)}
          />
        )}
        {item && shown.length > 0 ? (
          <Tree
            label={title}
            roots={shown}
            keyOf={({ key }) => key}
            textOf={(one) => one.label}
            hasChildren={({ children }) => children.length > 0}
            childrenOf={({ children }) => children}
            expanded={query !== '' || isSmall}
            selected={pathTo(items, item.key)}
            row={drawRow}
            onSelect={(_, one) => one && pick(one.key)}
            onOpen={() => root.current?.focus('.pde-details :is(textarea, select, input, button):enabled')}
          />
        ) : (
          <div className="pn-empty" tabIndex={-1} data-autofocus>
            {item ? 'Nothing matches the filter.' : empty}
          </div>
        )}
      </div>
      {item && (
        <section
          key={item.key}
          className="pde-details"
          aria-label={`${title}: details`}
          tabIndex={0}
          onKeyDown={(event) => isKey(event, 'Escape') && root.current?.focus('.pw-list')}
        >
          {item.details()}
          <ProblemList
            problems={
              item.problems?.filter((one) => !item.children.some(({ problems }) => problems?.includes(one))) ?? []
            }
          />
        </section>
      )}
    </KeepFocus>
  );
}

function drawRow({ icon, label, aside, problems = [] }: Item): ReactNode {
  const worst = problems.find(({ severity }) => severity === 'error') ?? problems[0];
  return (
    <>
      <Icon name={icon} className="pde-kind" />
      <span className="pw-main pn-truncate">
        {label} {aside && <span className="pw-aside">{aside}</span>}
      </span>
      {worst && <SeverityIcon severity={worst.severity} />}
    </>
  );
}
