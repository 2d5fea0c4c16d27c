import { Table } from 'penumbra.widgets.table';
import { Tree } from 'penumbra.widgets.tree';
import { type ReactNode, useState } from 'react';

const numbers = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
/** All are equally long, so that both sizes draw as many characters. */
const textOf = (row: number): string => `Row ${String(row).padStart(7, '0')}`;

const COLUMNS = numbers(8).map((index) => ({ id: `${index}`, label: `Column ${index}`, value: textOf, width: 120 }));

const WIDGETS: Record<string, (size: number) => ReactNode> = {
  table: (size) => <Table key={size} label="Rows" rows={numbers(size)} columns={COLUMNS} onEdit={() => {}} />,
  // Each root is an open node with one child, which is an open node too.
  tree: (size) => (
    <Tree<number>
      key={size}
      label="Nodes"
      roots={numbers(size / 2)}
      keyOf={String}
      textOf={textOf}
      hasChildren={() => true}
      childrenOf={(node) => (node < size / 2 ? [node + size / 2] : [])}
      expanded
    />
  ),
};

/** The benchmark chooses what it shows by calling `showWidget` in the page. */
export function View(): ReactNode {
  const [widget, setWidget] = useState<ReactNode>('Ready');
  const expose = (element: HTMLElement | null): void => {
    const showWidget = (name: string, size: number): void => setWidget(WIDGETS[name]!(size));
    if (element) Object.assign(element.ownerDocument.defaultView!, { showWidget });
  };
  return (
    <div ref={expose} id="widget" className="pn-fill">
      {widget}
    </div>
  );
}
