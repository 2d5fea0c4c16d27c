import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isString, optional, shaped } from '../../util/guards';
import { Store } from '../../kernel/stores/store';

const FORMAT = { version: 1, initial: {}, isValid: shaped({ folder: optional(isString) }) };

/** Where the user last chose a file. Without a `defaultPath`, the dialogs of Electron 43 and later open in Downloads. */
export class LastFolder {
  private opened?: Store<{ readonly folder?: string }>;

  constructor(
    private readonly dataFolder: string,
    private readonly report: (message: string) => void,
  ) {}

  /** A dialog's `defaultPath`, which suggests `name` if there is one. */
  suggest(name: string = ''): string | undefined {
    const { folder } = this.store.value;
    return folder && existsSync(folder) ? join(folder, name) : name || undefined;
  }

  /** Takes note of a dialog's answer, and gives it back. */
  note(chosen: string | undefined): string | undefined {
    if (chosen && dirname(chosen) !== this.store.value.folder) this.store.update(() => ({ folder: dirname(chosen) }));
    return chosen;
  }

  private get store(): Store<{ readonly folder?: string }> {
    return (this.opened ??= new Store(join(this.dataFolder, 'dialogs.json'), FORMAT, this.report));
  }
}
