import { tempFolder, writeBundle } from '../support/bundles';
import { action, activator, merge, OWN_PROCESS, point, view } from '../support/specs';
import { expect, test } from '../support/window';
import { notifications } from './workbench';

function pluginsOf(bundles: object) {
  const plugins = tempFolder();
  for (const [id, spec] of Object.entries(bundles)) writeBundle(plugins, id, spec);
  return { plugins };
}

test('showView waits for the view to mount, and can leave the keyboard where it is', async ({ launch }) => {
  const hearing = `import { useBroadcast } from 'penumbra-rcp/react'; import { useState } from 'react';
    const Rows = () => { const [n, set] = useState(0); useBroadcast('q.events', { row: () => set((n) => n + 1) }); return <p>{n} rows</p>; };
    const name = 'de'; import(\`months/\${name}.js\`).catch((error) => (window.computed = error.message));`;
  const results = view('q.results', '<Rows />', hearing);
  const query = `await workbench.showView('q.results', { focus: false });
    const events = new Broadcaster('q.events'); events.open(); events.send('row'); events.send('row'); await events.flush();`;
  const { page, withApi } = await launch(
    pluginsOf({
      form: merge(
        view('form.view', '<input aria-label="SQL" />'),
        activator(`async start() { await workbench.showView('form.view'); }`),
      ),
      q: merge(point('events'), action('q.run', query), {
        pluginXml: results.pluginXml!.replace('open="true"', '').replace('"right"', '"bottom"'),
        files: { ...results.files, 'node_modules/months/package.json': '{}', 'node_modules/months/de.js': '' },
      }),
    }),
  );
  await page.getByLabel('SQL').click();
  await withApi(({ actions }) => actions.run('q.run'));
  await expect(page.getByText('2 rows')).toBeVisible();
  await expect(page.getByLabel('SQL')).toBeFocused();
  await expect.poll(() => page.evaluate('window.computed')).toContain('months/de.js is imported by a computed name');
  expect(await withApi(async ({ log }) => (await log.read()).filter(({ bundle }) => bundle === 'form'))).toEqual([]);
});

test('a notification is withdrawn by its signal, with its handler, or once its offer is moot', async ({ launch }) => {
  const offer = `globalThis.offer ??= new AbortController();
    if (variables.withdraw) offer.abort(); else workbench.notify('Retry?', { severity: 'warning', signal: offer.signal });`;
  const { page, withApi } = await launch(
    pluginsOf({ own: merge(OWN_PROCESS, action('own.offer', offer)), other: action('other.fix', '') }),
  );
  const shown = notifications(page);
  await withApi(({ actions }) => actions.run('own.offer'));
  await expect(shown).toContainText('Retry?');
  await withApi(({ actions }) => actions.run('own.offer', { withdraw: true }));
  await expect(page.getByText('Retry?')).toHaveCount(0);

  const offerTo = (label: string, id: string) =>
    withApi(
      ({ workbench }, button) => workbench.notify(`${button.label}?`, { severity: 'warning', buttons: [button] }),
      {
        label,
        action: id,
        variables: { id: 'other' },
      },
    );
  await offerTo('Fix', 'other.fix');
  await expect(shown).toContainText('Fix?');
  await withApi(({ actions }) => actions.run('penumbra.runtime.disable', { id: 'other' }));
  await expect(page.getByText('Fix?')).toHaveCount(0);

  await offerTo('Enable', 'penumbra.runtime.enable');
  await expect(shown).toContainText('Enable?');
  await withApi(({ actions }) => actions.run('penumbra.runtime.enable', { id: 'other' }));
  await expect(page.getByText('Enable?')).toHaveCount(0);
});
