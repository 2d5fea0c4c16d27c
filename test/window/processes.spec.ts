import { copyBundle, shippedPlugins } from '../support/bundles';
import { fragile, isRunning } from '../support/isolated';
import { action, merge, OWN_PROCESS, recorder, source } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

const withView = {
  pluginXml: `<extension point="penumbra.workbench.views"><view id="fragile.view" name="Fragile" class="View"/></extension>
    <extension-point id="events" name="Events"/>`,
  files: {
    'main/Service.ts': source(`const events = new Broadcaster('fragile.events'); events.open();
      export class Service { greet(name) { events.send('ping', 'Hello ' + name + ' from ' + process.type); } }`),
    'renderer/View.tsx': source(`import { useState } from 'react'; import { useBroadcast } from 'penumbra-rcp/react';
      const service = bundle.connect('Service');
      export function View() {
        const [text, ping] = useState('');
        useBroadcast('fragile.events', { ping });
        return <><button onClick={() => service.greet('Ada')}>Greet</button><p>{text}</p></>;
      }`),
  },
};

test('each fault ends a bundle’s own process alone, and the clock goes on', async ({ launch }) => {
  // The heap of a utility process cannot be made smaller than 4 GB, and filling that takes a while.
  test.slow();
  const plugins = shippedPlugins();
  copyBundle('examples/example.primes', plugins);
  const dialog = action(
    'fragile.dialog',
    `dialog.showErrorBox('a', 'b');`,
    'main',
    `import { dialog } from 'electron';`,
  );
  const bundles = { fragile: merge(fragile, withView, dialog), ear: recorder('fragile.events', 'ear', 'renderer') };
  const { app, page, run, inMain, errors, linesOf, ended } = await launchDriven(launch, bundles, {
    plugins,
  });

  await inMain(({ workbench }) => workbench.showView('fragile.view'));
  await page.getByRole('button', { name: 'Greet' }).click();
  await expect(page.getByText('Hello Ada from utility', { exact: true })).toBeVisible();
  await expect.poll(() => linesOf('ear')).toContain('ear ping Hello Ada from utility');
  await expect(run('fragile.dialog')).rejects.toThrow("Electron has no dialog in a bundle's own process");

  for (const fault of ['abort', 'kill', 'memory', 'loop']) {
    if (fault === 'loop') run('example.primes.count', { below: 1e12 }).catch(() => {});
    const pids = await run('fragile.pids');
    await expect(run(`fragile.${fault}`)).rejects.toThrow('The process of fragile');
    expect(await inMain(({ jobs }) => jobs.runWithRule('db', () => 'free'))).toBe('free');
    await expect.poll(() => pids.filter(isRunning)).toEqual([]);
  }
  expect((await errors()).map(({ bundle, message }) => `${bundle} ${message}`)).toEqual([
    expect.stringMatching(/^fragile Its process ended .* 0.25 s$/),
    expect.stringMatching(/^fragile Its process ended .* 0.5 s$/),
    expect.stringMatching(/^fragile Its process ran out of memory/),
    expect.stringMatching(/^fragile Its process was ended, because it did not answer/),
  ]);
  const times = (await linesOf('example.time.ui')).flatMap((line) => /Core is (.*)/.exec(line)?.[1] ?? []);
  expect(times.length).toBeGreaterThan(1);
  for (const [index, time] of times.slice(1).entries())
    expect(Date.parse(time) - Date.parse(times[index]!)).toBeLessThan(20_000);

  await inMain(({ workbench }) => workbench.showView('penumbra.plugins.view'));
  const processes = page.getByRole('list', { name: 'Processes' }).getByRole('listitem');
  await expect(processes.filter({ hasText: 'example.primes' })).toHaveText(/\d+ MiB, [1-9]\d*% CPU/);
  await expect(processes.filter({ hasText: /Main process|Window/ })).toHaveCount(2);
  await inMain(async ({ jobs }) => jobs.cancel((await jobs.read()).find(({ name }) => name === 'Count primes')!.id));
  await expect(page.getByText('The job cannot be cancelled')).toBeVisible();
  await page.getByRole('button', { name: 'End Process', exact: true }).last().click();
  await expect(processes.filter({ hasText: 'example.primes' })).toHaveCount(0);

  const pids = await run('fragile.pids');
  run('fragile.job').catch(() => {});
  await expect.poll(() => linesOf('fragile')).toContain('holds the rule');
  app.process().kill('SIGKILL');
  await ended;
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
});

test('what an own process writes to standard output reaches the application’s', async ({ launch }) => {
  const writer = merge(
    OWN_PROCESS,
    action('a.write', `writeSync(1, 'written raw\\n');`, 'main', `import { writeSync } from 'node:fs';`),
  );
  const { run, output } = await launchDriven(launch, { a: writer });
  await run('a.write');
  await expect.poll(output).toContain('written raw');
});
