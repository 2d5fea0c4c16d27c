import { writeBundle } from '../support/bundles';
import { borrowing, lending } from '../support/shared-library';
import { action, merge, requiring } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

const onBothSides = (id: string, imports: string, body: string) =>
  merge(...['main', 'renderer'].map((side) => action(`${id}.${side}`, `return ${body};`, side, imports)));

test('bundles share one instance of an exported library on each side, in the version that their range asks for', async ({
  launch,
}) => {
  const direct = `import { next } from '@acme/kit';`;
  const { plugins, run, errors } = await launchDriven(launch, {
    kit1: lending('1.4.0'),
    kit2: merge(lending('2.1.0'), onBothSides('own', direct, 'next()')),
    a: merge(
      borrowing('[2,3)'),
      onBothSides('a', `${direct} import { viaAddon } from 'addon';`, '[next(), viaAddon()]'),
    ),
    b: merge(requiring('kit2'), onBothSides('b', '', `(await import('@acme/kit/parts/label')).default()`)),
    c: merge(borrowing('[1,2)'), onBothSides('c', `import label from '@acme/kit/parts/label';`, 'label()')),
  });
  for (const side of ['main', 'renderer']) {
    const results = [];
    for (const id of ['a', 'b', 'own', 'c']) results.push(await run(`${id}.${side}`));
    expect(results.flat(), side).toEqual(['2.1.0 1', '2.1.0 2', '2.1.0 3', '2.1.0 4', '1.4.0 1']);
  }
  expect(await errors()).toEqual([]);

  writeBundle(plugins, 'kit1', lending('1.5.0'));
  await expect.poll(() => run('c.renderer').catch(String)).toBe('1.5.0 1');
});
