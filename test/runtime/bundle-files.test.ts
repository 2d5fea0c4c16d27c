import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';

test("a bundle's files are listed with the names that lead to them, in a folder or an archive", async () => {
  const folder = tempFolder();
  const code = ['main/ui/Clock.ts', 'common/index.ts', 'common/a/b/Full.ts', 'lib/org/Old.js', 'main/x.test.ts'];
  const files = Object.fromEntries([...code, 'node_modules/x/index.js', '.git/HEAD'].map((path) => [path, '']));
  const location = writeBundle(folder, 'a.b', { headers: { 'Bundle-ClassPath': 'lib' }, files });
  writeFiles(folder, { 'z.zip': zipSync({ 'META-INF/MANIFEST.MF': strToU8('Bundle-SymbolicName: z\n') }) });
  const { platform } = await runBundles({}, { folder });

  writeFiles(location, { 'README.md': '' });
  expect((await platform.getFiles(location)).map(({ path, names }) => [path, ...names].join(' '))).toEqual([
    'META-INF/MANIFEST.MF',
    'README.md',
    'common/a/b/Full.ts a.b.Full',
    'common/index.ts a.b',
    'lib/org/Old.js org.Old a.b.org.Old',
    'main/ui/Clock.ts a.b.ui.Clock ui.Clock',
    'main/x.test.ts',
  ]);
  expect(await platform.getFiles(join(folder, 'z.zip'))).toMatchObject([
    { file: join(folder, 'z.zip', 'META-INF', 'MANIFEST.MF') },
  ]);
  await expect(platform.getFiles(folder)).rejects.toThrow('No bundle is installed at');

  symlinkSync(location, join(location, 'circle'), 'junction');
  expect((await platform.getFiles(location)).length).toBeLessThan(200);
});

test('a bundle from a template is installed once it is made, and a refusal writes nothing', async () => {
  const { platform, actions, folder } = await runBundles();
  expect(await platform.getTemplates()).toContainEqual({ id: 'action', description: expect.any(String) });
  expect(await platform.create('hello', 'action')).toBe(join(folder, 'hello'));
  expect(await actions.run('hello.greet')).toBe('Hello, world!');

  await expect(platform.create('hello', 'view')).rejects.toThrow('is installed already');
  await expect(platform.create('a/b', 'view')).rejects.toThrow('is no bundle id');
  await expect(platform.create('other', 'veiw')).rejects.toThrow('Did you mean "view"?');
  expect(readdirSync(folder)).toEqual(['.installs', 'hello']);
});
