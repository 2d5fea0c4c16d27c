import type { NotificationOptions, Problem, Workbench } from '../../api';
import { messages } from '../../protocol/messages';
import type { Wording } from '../../protocol/product';
import { isPlatform } from '../installation';
import type { InstalledBundle } from '../model';
import { setEntry, type Settings } from '../stores/settings';

export const ENABLE_ACTION = 'penumbra.runtime.enable';
export const ISOLATE_ACTION = 'penumbra.runtime.isolate';
const CRASHED = 'Its code was running when the application last hung or crashed, so it has been disabled.';

export function isolationButton(id: string): NonNullable<NotificationOptions['buttons']>[number] {
  return { label: messages.get('trouble.isolate'), action: ISOLATE_ACTION, variables: { id } };
}

export function isolationCommand(id: string): string {
  return commandFor(ISOLATE_ACTION, id);
}

function commandFor(action: string, id: string): string {
  return `penumbra run --headless --action ${action} --var id=${id}`;
}

/** How each bundle is to run, by the user's choice or after a crash. */
export class Choices {
  constructor(
    private readonly standings: Settings['standings'],
    private readonly processes: Settings['processes'],
    private readonly safeMode: boolean,
    private readonly whyWithdrawn: (bundle: InstalledBundle) => string | undefined,
  ) {}

  whyDisabled(bundle: InstalledBundle): string | undefined {
    if (isPlatform(bundle.location)) return undefined;
    const withdrawn = this.whyWithdrawn(bundle);
    if (withdrawn) return withdrawn;
    const standing = this.standings.value[bundle.id];
    if (standing === 'crashed') return CRASHED;
    if (standing === 'disabled') return 'It has been disabled.';
    return this.safeMode ? 'Safe mode loads only the platform.' : undefined;
  }

  setEnabled(id: string, enabled: boolean): void {
    setEntry(this.standings, id, enabled ? undefined : 'disabled');
  }

  hasOwnProcess({ id, location, descriptors }: InstalledBundle): boolean {
    const chosen = Object.hasOwn(this.processes.value, id) ? this.processes.value[id] : undefined;
    return !isPlatform(location) && (chosen ? chosen === 'own' : descriptors.manifest.ownProcess);
  }

  setOwnProcess({ id, descriptors }: InstalledBundle, own: boolean): void {
    setEntry(this.processes, id, own === descriptors.manifest.ownProcess ? undefined : own ? 'own' : 'main');
  }

  crashProblems(bundles: readonly InstalledBundle[]): Problem[] {
    return this.crashedAmong(bundles).map(({ id, files }) => ({
      severity: 'error',
      code: 'disabled-after-crash',
      bundle: id,
      file: files.describe('META-INF/MANIFEST.MF'),
      line: 1,
      column: 1,
      message: `${id}: ${CRASHED}`,
      remedy:
        `Enable it in the Plug-ins view, or with: ${commandFor(ENABLE_ACTION, id)} ` +
        `(with ${ISOLATE_ACTION} as the action, it also gets a process of its own, where a crash ends it alone)`,
    }));
  }

  /** Says which bundles were disabled after a crash, and offers to enable them, here or in a process of their own. */
  offerToEnable(bundles: readonly InstalledBundle[], notify: Workbench['notify'], word: Wording): void {
    for (const { id } of this.crashedAmong(bundles)) {
      const buttons = [
        { label: messages.get('trouble.enable'), action: ENABLE_ACTION, variables: { id } },
        isolationButton(id),
      ];
      notify(
        word(id, `${id}: ${CRASHED}`, (name) => messages.get('trouble.crashed', { name })),
        { severity: 'warning', buttons },
      );
    }
  }

  private crashedAmong(bundles: readonly InstalledBundle[]): InstalledBundle[] {
    return bundles.filter((bundle) => this.whyDisabled(bundle) === CRASHED);
  }
}
