import type { Branding } from '../kernel/branding';
import { formatProblem } from '../kernel/format-problem';
import type { Arrival } from '../kernel/lifecycle/updater';
import type { ConsoleStore } from '../kernel/stores/consoles';
import { formatEntry, type LogStore } from '../kernel/stores/log';
import type { ProblemStore } from '../kernel/stores/problems';
import type { Emitter } from '../util/emitter';

interface Dependencies {
  readonly consoles: Pick<ConsoleStore, 'write'>;
  readonly entries: Pick<LogStore, 'added'>;
  readonly problems: Pick<ProblemStore, 'appeared'>;
  readonly arrivals: Emitter<Arrival>;
  readonly branding: Pick<Branding, 'hasDeveloperTools'>;
}

/**
 * Users watch the Console, so it says which bundles come and go, and repeats what has gone wrong. Stacks, and routine
 * entries such as one for each edit, are left to the Error Log.
 */
export function reportToConsole({ consoles, entries, problems, arrivals, branding }: Dependencies): void {
  const print = (stream: 'out' | 'err', bundle: string, text: string): void => {
    if (branding.hasDeveloperTools) consoles.write({ console: 'Platform', stream, bundle, text });
  };
  arrivals.on(({ what, id, version }) => what !== 'Updated' && print('out', id, `${what} ${id} ${version}`));
  entries.added.on(
    (entry) => entry.severity !== 'info' && print('err', entry.bundle, formatEntry({ ...entry, stack: undefined })),
  );
  problems.appeared.on(
    ({ problem, finder }) => finder === 'platform' && print('err', problem.bundle, formatProblem(problem)),
  );
}
