import { WORKBENCH } from '../../protocol';
import type { Desktop } from '../../protocol/shell';
import { messageOf } from '../../util/errors';
import type { Dialogs, Offer } from './dialogs';
import type { Feedback } from './feedback';

interface Dependencies {
  readonly desktop: Pick<Desktop, 'examine' | 'install'>;
  readonly dialogs: Pick<Dialogs, 'open'>;
  readonly feedback: Feedback;
}

/** Asks whether to install those of `paths` that are bundles, and says what is wrong with the others. */
export async function offerInstall(
  paths: readonly string[],
  { desktop, dialogs, feedback }: Dependencies,
): Promise<void> {
  const offers: Offer[] = [];
  for (const path of paths) {
    try {
      offers.push({ ...(await desktop.examine(path)), path });
    } catch (error) {
      feedback.notify(WORKBENCH, messageOf(error), { severity: 'error' });
    }
  }
  const install = async (): Promise<void> => {
    for (const { path, name, version } of offers) {
      await feedback.attempt(WORKBENCH, `Install ${name}`, async () => {
        await desktop.install(path);
        feedback.notify(WORKBENCH, `${name} ${version} was installed.`);
      });
    }
  };
  if (offers.length > 0) void dialogs.open({ kind: 'install', offers }).then((agreed) => agreed && install());
}
