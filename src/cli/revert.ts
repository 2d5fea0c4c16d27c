import type { HistoryEntry } from '../api/installs';
import { printable } from '../kernel/format-problem';
import { type Command, UsageError } from './command';
import { describeChange, FOLDER_OPTIONS, openInstaller, report } from './installing';

export const command: Command = {
  usage: '[--list] [--entry ID] [--plugins DIR] [--data DIR]',
  summary: 'Undo the latest change to the plug-ins folder, or list the history',
  options: {
    list: { type: 'boolean', help: 'Print the history, newest first, and change nothing' },
    entry: { type: 'string', value: 'ID', help: 'Undo this entry of the history, in place of the latest' },
    ...FOLDER_OPTIONS,
  },
  examples: ['penumbra revert', 'penumbra revert --list'],

  async run({ options, positionals: [extra] }): Promise<number> {
    if (extra !== undefined) throw new UsageError(`To undo one entry of the history, write --entry ${extra}.`);
    const { installer } = openInstaller(options);
    if (!options.list) return report(() => installer.revert(options.entry as string | undefined));
    console.log(installer.history().map(describeEntry).join('\n\n') || 'The history is empty.');
    return 0;
  },
};

function describeEntry({ id, at, kind, changes, reason, canRevert }: HistoryEntry): string {
  const heading = `${id} ${new Date(at).toISOString()} ${kind}${canRevert ? ', can be reverted' : ''}`;
  const lines = [...changes.map(describeChange), ...(reason ? [printable(`The cause: ${reason}`)] : [])];
  return [heading, ...lines].join('\n  ');
}
