import type { Workspace } from '../../protocol/layout';
import type { Desktop } from '../../protocol/shell';
import { batched, type Changing } from './cell';

/** Stores what `read` gives, now and after each change of one of its `sources`. */
export function keepWorkspace(
  desktop: Pick<Desktop, 'saveWorkspace'>,
  read: () => Workspace,
  sources: readonly Changing[],
): void {
  const save = batched(() => void desktop.saveWorkspace(read()));
  for (const source of sources) source.subscribe(save);
  save();
}
