import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/bundles';
import { action, activator, merge, view } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

test('what a view does as it unmounts is done before any bundle stops, on a reload and on quitting', async ({
  launch,
}) => {
  const journal = join(tempFolder(), 'journal');
  const note = `import { appendFileSync } from 'node:fs';
    const note = (line) => appendFileSync(${JSON.stringify(journal)}, line + '\\n');`;
  const slowly = `await new Promise((done) => setTimeout(done, 100));`;
  const saving = `import { useEffect } from 'react';
    const save = async () => { await actions.run('a.save', { name: preferences.get('a.name') }); await actions.run('b.save'); };
    addEventListener('beforeunload', () => console.log('unloading'));
    const Saving = () => { useEffect(() => () => void save(), []); return <p>Mounted</p>; };`;
  const { app, page, plugins, data, inMain, linesOf, output, ended } = await launchDriven(launch, {
    a: merge(
      view('a.view', '<Saving />', saving),
      action('a.save', `${slowly} note('a saved ' + variables.name);`, 'main', note),
      activator(`start() {} stop() { note('a stopped'); }`, note),
      {
        pluginXml: `<extension point="penumbra.workbench.preferences">
          <preference id="a.name" label="Name" type="string" default="Assam"/></extension>`,
      },
    ),
    b: action('b.save', `${slowly} note('b saved');`, 'main', note),
  });
  const lines = () => readFileSync(journal, { encoding: 'utf8', flag: 'a+' }).split('\n').slice(0, -1);
  const once = ['a saved Assam', 'b saved', 'a stopped'];
  await expect(page.getByText('Mounted')).toBeVisible();
  await inMain(async ({ platform }, location) => platform.reload(location), join(plugins, 'a'));
  expect(lines()).toEqual(once);
  expect(await linesOf('a')).toEqual(['unloading']);

  await expect(page.getByText('Mounted')).toBeVisible();
  appendFileSync(journal, 'quit\n');
  await inMain(({ workbench }) => workbench.showView('penumbra.preferences.view'));
  await page.getByRole('textbox', { name: 'Name', exact: true }).fill('Senc');
  await app.close();
  await ended;
  expect(lines()).toEqual([...once, 'quit', expect.stringMatching(/^a saved/), 'b saved', 'a stopped']);
  expect(JSON.parse(readFileSync(join(data, 'preferences.json'), 'utf8')).value).toEqual({ 'a.name': 'Senc' });
  expect(output()).not.toMatch(/^error /m);
});
