import { expect, test } from 'vitest';
import { writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';

test('a bundle that the platform has put into the folder follows later edits', async () => {
  const { platform, actions } = await runBundles({}, { watch: true });
  const location = await platform.create('acme', 'action');
  for (const greeting of ['first', 'second']) {
    writeFiles(location, { 'main/Greet.ts': `export class Greet { run() { return '${greeting}'; } }` });
    await expect.poll(() => actions.run('acme.greet').catch(() => 'reloading')).toBe(greeting);
  }
});
