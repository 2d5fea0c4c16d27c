import { linkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyBundle, tempFolder, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';

test('a rename replaces neither a hard link to the file nor a link that leads nowhere', async () => {
  const [folder, work] = [tempFolder(), writeFiles(tempFolder(), { 'a.csv': 'a' })];
  linkSync(join(work, 'a.csv'), join(work, 'hard.csv'));
  symlinkSync(join(work, 'gone'), join(work, 'dangling.csv'));
  copyBundle('examples/example.files.navigator', folder);
  const { bundle } = await runBundles({}, { folder });
  const Files = await bundle.loadClass('example.files.navigator/example.files.navigator.Files');
  for (const name of ['hard.csv', 'dangling.csv'])
    await expect(new Files().rename(join(work, 'a.csv'), name)).rejects.toThrow(`${name} exists already.`);
});
