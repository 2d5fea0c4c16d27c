import { WORKBENCH } from '../../protocol';
import { messages } from '../../protocol/messages';
import type { Desktop } from '../../protocol/shell';
import { messageOf } from '../../util/errors';
import type { Dialogs } from './dialogs';
import type { Feedback } from './feedback';

interface Dependencies {
  readonly desktop: Pick<Desktop, 'examine' | 'install'>;
  readonly dialogs: Pick<Dialogs, 'open'>;
  readonly feedback: Pick<Feedback, 'notify'>;
}

/** Asks whether to install those of `paths` that are bundles, all together, and says what is wrong with the others. */
export async function offerInstall(
  paths: readonly string[],
  { desktop, dialogs, feedback }: Dependencies,
): Promise<void> {
  const complain = (error: unknown): void => feedback.notify(WORKBENCH, messageOf(error), { severity: 'error' });
  const { candidates = [], obstacles = [], unusable = [] } = (await desktop.examine(paths).catch(complain)) ?? {};
  unusable.forEach(complain);
  const install = async (): Promise<void> => {
    await desktop.install(candidates.map(({ path }) => path));
    for (const { name, version } of candidates)
      feedback.notify(WORKBENCH, messages.get('install.done', { name, version }));
  };
  if (candidates.length === 0) return;
  dialogs
    .open({ kind: 'install', candidates, obstacles })
    .then((agreed) => (agreed ? install() : undefined))
    .catch(complain);
}
