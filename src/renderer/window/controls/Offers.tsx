import type { ReactNode } from 'react';
import { keyOf } from '../../model/commands/commands';
import { useCommands } from '../provided';
import { useCell } from '../useCell';

/** A button with its key for each of these commands that exists, to fill a place that is empty. */
export function Offers({ ids }: { ids: readonly string[] }): ReactNode {
  const commands = useCommands();
  const all = useCell(commands.all);
  const offered = ids.flatMap((id) => all.find((command) => command.id === id) ?? []);
  return offered.map(({ id, label }) => (
    <button key={id} type="button" className="pn-quiet" onClick={() => commands.run(id)}>
      {label} {keyOf(all, id) && <kbd>{keyOf(all, id)}</kbd>}
    </button>
  ));
}
