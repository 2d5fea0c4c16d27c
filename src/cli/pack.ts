import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ARCHIVE } from '../kernel/bundles/locations';
import { makeWhole } from '../kernel/disk/make-whole';
import { type Command, UsageError } from './command';
import { packBundle } from './pack-bundle';
import { TARGET_OPTION, targetIn } from './target';

export const command: Command = {
  usage: 'BUNDLE [--plugins DIR]... [--target APP] [--out FILE]',
  summary: 'Check a bundle, and write it as a zip file that can be dropped in',
  options: {
    plugins: {
      type: 'string',
      multiple: true,
      value: 'DIR',
      help: 'Where the bundles that it needs are, in place of its own folder and ./plugins. May be repeated',
    },
    ...TARGET_OPTION,
    out: { type: 'string', value: 'FILE', help: 'The file to write, in place of ./ID_VERSION.zip' },
  },
  examples: ['penumbra pack plugins/com.acme.hello', 'penumbra pack . --plugins ../app/plugins --out dist/hello.zip'],

  async run({ options, positionals }): Promise<number> {
    const given = options as { plugins?: string[]; out?: string };
    if (given.out && !ARCHIVE.test(given.out)) throw new UsageError('--out takes the name of a .zip or .jar file.');
    const [folder, extra] = positionals;
    if (folder === undefined || extra !== undefined) throw new UsageError("Name one bundle's folder.");
    const { zip, out, warn } = await packBundle(folder, { ...given, target: targetIn(options) });
    mkdirSync(dirname(out), { recursive: true });
    makeWhole(out, (draft) => writeFileSync(draft, zip));
    console.log(`Wrote ${out} (${Math.ceil(zip.length / 1024)} KiB).`);
    warn();
    return 0;
  },
};
