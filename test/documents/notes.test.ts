import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { activator, merge } from '../support/specs';

test.each([
  ['README.md', `void 'see the README for more'`, 1],
  ['LICENSE', 'void 0', 1],
  ['README.md', `bundle.readText('README.md')`, 3],
  ['help/en.md', 'bundle.readText(`help/${"en"}.md`)', 3],
  ['words.txt', 'void 0', 3],
])('two edits of %s in a bundle that runs %s make %i starts', async (file, code, starts) => {
  const spec = merge(activator(`start() { console.log('start'); ${code}; }`), { files: { [file]: '' } });
  const { folder, refresh, output } = await runBundles({ a: spec });
  for (const text of ['one', 'and two']) {
    writeFiles(join(folder, 'a'), { [file]: text });
    await refresh();
  }
  expect(output).toHaveLength(starts);
});
