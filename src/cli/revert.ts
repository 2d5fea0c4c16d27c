import type { HistoryEntry } from '../api/installs';
import { printable } from '../kernel/format-problem';
import { type Command, UsageError } from './command';
import { describeChange, FOLDER_OPTIONS, openInstaller, printOutcome } from './installing';

export const command: Command = {
  usage: '[--list] [--plugins DIR] [--data DIR]',
  summary: 'Undo the latest change to the plug-ins folder, or list the history',
  options: {
    list: { type: 'boolean', help: 'Print the history, newest first, and change nothing' },
    ...FOLDER_OPTIONS,
  },
  examples: ['penumbra revert', 'penumbra revert --list'],

  async run({ options, positionals: [extra] }): Promise<number> {
    if (extra !== undefined) throw new UsageError(`It undoes the latest change, and takes no "${extra}".`);
    const { installer } = openInstaller(options);
    if (options.list) console.log(installer.history().map(describeEntry).join('\n\n') || 'The history is empty.');
    else await printOutcome(installer.revert());
    return 0;
  },
};

function describeEntry({ at, kind, changes, reason, canRevert }: HistoryEntry): string {
  const heading = `${new Date(at).toISOString()} ${kind}${canRevert ? ', can be reverted' : ''}`;
  const lines = [...changes.map(describeChange), ...(reason ? [printable(`The cause: ${reason}`)] : [])];
  return [heading, ...lines].join('\n  ');
}
