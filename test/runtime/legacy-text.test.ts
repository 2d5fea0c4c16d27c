import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runBundles } from '../support/platform';
import { action, merge } from '../support/specs';

const legacy = (text: string) => Buffer.from(text, 'latin1');

test('code and text in a legacy code page run, with a warning at the first guess outside a comment', async () => {
  const reading = action('a.go', `return word + await bundle.readText('a.txt');`, 'main', `import word from './word';`);
  const files = { 'main/word.ts': legacy(`// ©\nexport default 'Größe';`), 'a.txt': legacy('\n\nfür') };
  const { actions, problems, folder } = await runBundles({ a: merge(reading, { files }) });
  expect(await actions.run('a.go')).toBe('Größe\n\nfür');
  expect(await problems.read()).toMatchObject([
    { severity: 'warning', code: 'guessed-encoding', file: join(folder, 'a/main/word.ts'), line: 2, column: 19 },
    { severity: 'warning', code: 'guessed-encoding', file: join(folder, 'a/a.txt'), line: 3, column: 2 },
  ]);
});
