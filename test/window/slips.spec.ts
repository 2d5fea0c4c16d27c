import { action, merge, point } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';
import { notifications, panel, runCommand } from './workbench';

const view = (name: string, body: string, modifier = '') => ({
  pluginXml: `<extension point="penumbra.workbench.views"><view id="${name}" name="${name}" class="${name}"/></extension>`,
  files: {
    [`renderer/${name}.tsx`]: `import { useState } from 'react'; import { useBroadcast } from 'penumbra-rcp/react';
      export ${modifier} function ${name}() { ${body} }`,
  },
});

test('a view’s ordinary slips are put into words, with the component at fault', async ({ launch }) => {
  const { page, output, inMain } = await launchDriven(launch, {
    core: point('listeners'),
    ui: merge(
      view('Record', 'return <p>{{ a: 1 }}</p>;'),
      view('Restless', 'const [n, set] = useState(0); set(n + 1); return null;'),
      view('Later', 'return null;', 'async'),
      view('Bare', `useBroadcast('core.listeners', () => {}); return null;`),
      view('Typo', `useBroadcast('core.listeners', { evenOccurred() {}, jobStarted() {} }); return null;`),
      view('Deaf', `useBroadcast('core.listener', {}); return <img alt="" src="icons/a.png" />;`),
    ),
  });
  for (const [name, text] of [
    ['Record', 'An object was used as a child'],
    ['Restless', 'State is set while rendering'],
    ['Later', 'A component is async'],
    ['Bare', 'useBroadcast() needs an object'],
  ]) {
    await runCommand(page, `View: ${name}`);
    await expect(panel(page, name).getByRole('alert')).toContainText(text);
  }
  await expect.poll(output).toMatch(/An object was used as a child[^]*at Record [^]*Restless\.tsx:2/);
  await runCommand(page, 'View: Deaf');
  await expect.poll(output).toContain('core.listener, which no bundle declares. Did you mean "core.listeners"?');
  await expect.poll(output).toContain('The window asked for /icons/a.png');
  await runCommand(page, 'View: Typo');
  const send = ({ Broadcaster }: any) => {
    const broadcaster = new Broadcaster('core.listeners');
    broadcaster.open();
    for (const event of ['jobStopped', 'eventOccurred']) broadcaster.send(event);
    return broadcaster.terminate();
  };
  await expect
    .poll(() => inMain(send).then(output))
    .toContain('ui: A view follows core.listeners with evenOccurred(), but the event that came is eventOccurred().');
  expect(output()).not.toContain('jobStopped');
});

test('a command whose job is cancelled says so, and has not failed', async ({ launch }) => {
  const { page, errors } = await launchDriven(launch, {
    a: merge(
      action('a.sync', `const job = new Job('Sync', () => {}); job.schedule(9e9); job.cancel(); await job.result();`),
      {
        pluginXml: `<extension point="penumbra.workbench.commands"><command id="a.sync" label="Sync Now" action="a.sync"/></extension>`,
      },
    ),
  });
  await runCommand(page, 'Sync Now');
  await expect(notifications(page)).toHaveText('"Sync" was cancelleda');
  expect(await errors()).toEqual([]);
});
