import { renameSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { watchProject } from '../../platform/penumbra.editor.text/main/folders';
import { tempFolder, writeFiles } from '../support/bundles';

// Windows does not let a folder be moved while one inside it is watched.
test.skipIf(process.platform === 'win32')('folders that are moved out of a project are no longer watched', async () => {
  const root = writeFiles(tempFolder(), { 'project/old/deep/a.ts': '' });
  const [project, told, ending] = [join(root, 'project'), [], new AbortController()];
  onTestFinished(() => ending.abort());
  watchProject(project, ending.signal, (path) => told.push(relative(project, path)));
  renameSync(join(project, 'old'), join(root, 'moved'));
  await expect.poll(() => told).toContain('old');

  writeFileSync(join(root, 'moved', 'deep', 'b.ts'), '');
  writeFileSync(join(project, 'last.ts'), '');
  await expect.poll(() => told).toContain('last.ts');
  expect(told).not.toContain(join('old', 'deep', 'b.ts'));
});
