import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BundleFiles } from '../../platform/penumbra.pde/main/BundleFiles';
import { tempFolder, writeFiles } from '../support/bundles';

test('a file is not renamed to a name that is taken, even by a file with the same inode', async () => {
  const folder = writeFiles(tempFolder(), { 'a.txt': 'text' });
  linkSync(join(folder, 'a.txt'), join(folder, 'b.txt'));
  await expect(new BundleFiles().move(folder, 'a.txt', 'b.txt')).rejects.toThrow('b.txt exists already');
});
