import type { Severity } from '../api';
import { formatProblem } from '../kernel/format-problem';
import type { Kernel } from '../kernel/runtime/kernel';
import { formatEntry } from '../kernel/services/log';

const CONSOLE = 'Platform';

/** Repeats the log, without its stacks, and each new problem with a bundle in the Console, since that is what users watch. */
export function reportToConsole(kernel: Kernel): void {
  const print = ({ severity, bundle }: { severity: Severity; bundle: string }, text: string): void =>
    kernel.consoles.write({ console: CONSOLE, stream: severity === 'info' ? 'out' : 'err', bundle, text });
  kernel.log.added.on((entry) => print(entry, formatEntry({ ...entry, stack: undefined })));
  kernel.problems.appeared.on(({ problem, finder }) => finder === 'platform' && print(problem, formatProblem(problem)));
}
