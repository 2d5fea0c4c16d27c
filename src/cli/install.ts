import { resolve } from 'node:path';
import { type Command, UsageError } from './command';
import { carryOut, FOLDER_OPTIONS, openInstaller } from './installing';

export const command: Command = {
  usage: 'FILE... [--plugins DIR] [--data DIR]',
  summary: 'Install or update bundles, all of them or none',
  options: FOLDER_OPTIONS,
  examples: ['penumbra install com.acme.core.zip com.acme.ui.zip'],

  async run({ options, positionals }): Promise<number> {
    if (positionals.length === 0) throw new UsageError('Name the folders or archives to install.');
    const add = [...new Set(positionals.map((path) => resolve(path)))].map((path) => ({ path }));
    return carryOut(openInstaller(options).installer, { add });
  },
};
