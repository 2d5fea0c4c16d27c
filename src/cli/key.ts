import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../kernel/disk/atomic';
import { generatePrivateKey, parsePrivateKey } from '../kernel/sites/keys';
import { type Command, CommandError, UsageError } from './command';

export const command: Command = {
  usage: 'FILE',
  summary: 'Make a private key for signing an update site, and print its public key',
  options: {},
  examples: ['penumbra key ~/keys/ledger.key'],

  async run({ positionals: [file, extra] }): Promise<number> {
    if (file === undefined || extra !== undefined) throw new UsageError('Name the one file to write the key to.');
    const text = generatePrivateKey();
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(file, text, { flag: 'wx', mode: 0o600 });
    } catch (error) {
      throw codeOf(error) === 'EEXIST' ? new CommandError(`${file} exists already, and is left as it is.`) : error;
    }
    console.log(`Wrote the private key to ${file}. Keep it secret, and keep a copy. Its public key is:`);
    console.log(parsePrivateKey(text)!.publicKey);
    return 0;
  },
};
