import { expect, test } from 'vitest';
import { copyBundle, tempFolder } from '../support/bundles';
import { runBundles } from '../support/platform';

test('the import returns how many records it read, and refuses a count that is not one', async () => {
  const folder = tempFolder();
  copyBundle('examples/example.importer', folder);
  const { actions } = await runBundles({}, { folder });
  expect(await actions.run('example.importer.run', { records: '2' })).toBe(6);
  await expect(actions.run('example.importer.run', { records: 'many' })).rejects.toThrow('whole number, not "many"');
});
