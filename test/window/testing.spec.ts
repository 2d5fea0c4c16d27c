import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { toolPath } from '../../scripts/lib/tools';
import { REPOSITORY, shippedPlugins, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { examplesIn } from '../support/manual';
import { start } from '../support/processes';
import { expect, test } from '../support/window';

test('an answer from the main process arrives although that process is busy and collects garbage', async ({
  launch,
}) => {
  const { app, withApi } = await launch({ args: ['--js-flags=--expose-gc'] });
  await withApi(() => undefined);
  await app.evaluate(() => {
    const churn = () => {
      for (const end = Date.now() + 100; Date.now() < end;);
      gc!();
    };
    Object.assign(globalThis, { churning: setInterval(churn, 0) });
  });
  for (let round = 0; round < 5; round++) expect(await app.evaluate((_, n) => n + 1, round)).toBe(round + 1);
  await app.evaluate(() => clearInterval(Reflect.get(globalThis, 'churning')));
});

test('the manual’s two tests and the view template’s pass under Vitest, without a display', async () => {
  const project = dirname(shippedPlugins());
  await runCli(['new', 'acme.view', '--template', 'view', '--into', 'plugins'], { cwd: project });
  writeFiles(project, {
    'headless.test.ts': examplesIn('testing.md', 'Without the window')[0],
    'window.test.ts': examplesIn('testing.md', 'In the window')[0],
  });
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(REPOSITORY, join(project, 'node_modules', 'penumbra-rcp'), 'junction');
  // A linked package is taken for source, where an installed one is left to Node.
  writeFiles(project, {
    'vitest.config.mjs': `export default { test: { server: { deps: { external: [/out.main/] } } } };`,
  });

  const env = { DISPLAY: undefined, NO_COLOR: '1' };
  const args = [toolPath('vitest'), 'run', '--maxWorkers=1', '--testTimeout=60000'];
  const { stdout, stderr } = await start(process.execPath, args, { cwd: project, env }).ended;
  expect(stdout + stderr).toMatch(/Tests +3 passed \(3\)/);
});
