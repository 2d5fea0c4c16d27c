import { expect, test } from 'vitest';
import { listPlugins } from '../../platform/penumbra.updates/renderer/plugins';

test.each(['/', '\\'])('the platform’s bundles are known by their folder and not by their ids (%s)', (separator) => {
  const bundles = [
    ['app/platform/penumbra.updates', true],
    ['app/platform/penumbra.console', true],
    ['app/bundles/penumbra.charts', true],
    ['home/plugins/com.acme.notes', false],
  ].map(([path, builtIn]) => {
    const id = path.split('/').at(-1);
    return { id, name: id, version: '1.0.0', state: 'active', builtIn, location: path.replaceAll('/', separator) };
  });
  expect(listPlugins(bundles, [], 'en').map(({ id }) => id)).toEqual(['penumbra.charts', 'com.acme.notes']);
});
