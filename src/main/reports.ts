import { formatProblem } from '../kernel/format-problem';
import type { Kernel } from '../kernel/kernel';
import { formatEntry } from '../kernel/stores/log';

/**
 * Users watch the Console, so it says which bundles come and go, and repeats what has gone wrong. Stacks, and routine
 * entries such as one for each edit, are left to the Error Log.
 */
export function reportToConsole({ consoles, updater, log, problems }: Kernel): void {
  const print = (stream: 'out' | 'err', bundle: string, text: string): void =>
    consoles.write({ console: 'Platform', stream, bundle, text });
  updater.arrivals.on(({ what, id, version }) => what !== 'Updated' && print('out', id, `${what} ${id} ${version}`));
  log.added.on(
    (entry) => entry.severity !== 'info' && print('err', entry.bundle, formatEntry({ ...entry, stack: undefined })),
  );
  problems.appeared.on(
    ({ problem, finder }) => finder === 'platform' && print('err', problem.bundle, formatProblem(problem)),
  );
}
