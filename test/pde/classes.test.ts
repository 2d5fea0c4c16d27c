import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listTypes, readBase } from '../../platform/penumbra.pde/common/code/base';
import { faultOfClassName, stemOf } from '../../platform/penumbra.pde/common/code/paths';
import { ACTIVATOR, writeClass, writeComponent, writeInterface } from '../../platform/penumbra.pde/common/code/stubs';
import { writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { runBundles } from '../support/platform';
import { typeErrors } from '../support/typescript';

const CORE = {
  'common/api/index.ts': `export * from './shapes'; export type { Size } from '../size';`,
  'common/size.ts': `export type Size = [number, number];`,
  'common/api/shapes.ts': `
    import type { ProgressMonitor } from 'penumbra-rcp';
    import type { Size } from '../size';
    export interface Named<T> { readonly name: string; rename(to: T): void }
    export interface Shape<Unit = number> extends Named<Unit[]> {
      /** area(): is only a comment */
      area(monitor: ProgressMonitor, ...sizes: Size[]): Unit | Promise<Unit>;
      draw?(): void;
      load<T extends Size>(size?: T): Promise<void>;
    }
    export abstract class Base { name = ''; protected abstract check(): boolean; rename(): void {} }`,
  'common/Painter.ts': `export default interface Painter { paint(): void }`,
  'common/listener.ts': writeInterface('Listener', 'heard(message: string)\n\n stop;\ncount(): number'),
};

test('a new class has what basedOn asks for, in its own bundle or another, and type-checks', async () => {
  const { platform, folder } = await runBundles({
    core: { headers: { 'Export-Package': 'core.api, core.listener' }, files: CORE },
    user: { headers: { 'Require-Bundle': 'core, penumbra.actions' } },
  });
  const sources = { ...platform, bundles: await platform.read(), read: async (file) => readFileSync(file, 'utf8') };
  const create = async (id, name, basedOn) => {
    const path = `${stemOf(id, `${id}.${name}`, 'main')}.ts`;
    const base = await readBase(sources, 'core', basedOn, join(folder, id));
    const text = writeClass(name.split('.').at(-1), path, base);
    writeFiles(join(folder, id), { [path]: text });
    return { text, unknown: base.unknown };
  };

  expect((await create('user', 'Circle', 'core.api.Base:core.api.Shape')).text)
    .toBe(`import { Base, type Shape, type Size } from 'core.api';
import type { ProgressMonitor } from 'penumbra-rcp';

export class Circle extends Base implements Shape {
  protected check(): boolean {
    throw new Error('Circle.check is not written yet');
  }

  area(monitor: ProgressMonitor, ...sizes: Size[]): number | Promise<number> {
    throw new Error('Circle.area is not written yet');
  }

  async load<T extends Size>(size?: T): Promise<void> {
  }
}
`);
  expect((await create('core', 'deep.Square', ':core.api.Shape')).text).toContain("from '../../common/size'");
  expect((await create('core', 'Brush', ':core.Painter')).text).toContain('default as Painter');
  expect((await create('user', 'Listener', ':core.listener.Listener')).text).toContain(
    'heard(message: string): void |',
  );
  expect((await create('user', 'Run', ':penumbra.actions.ActionHandler')).text).toContain('run(variables: Variables)');
  expect((await create('user', 'Java', 'java.lang.Thread:core.api.Absent')).unknown).toHaveLength(2);
  writeFiles(join(folder, 'user'), {
    'main/Activator.ts': writeClass('Activator', 'main/Activator.ts', ACTIVATOR),
    'renderer/View.tsx': writeComponent('View'),
  });

  await runCli(['types', folder]);
  expect(await typeErrors(folder)).toEqual([]);
});

test.each(['', 'a.b.', 'a.lower', 'a..B', 'a.B-c', '../B', 'a/B', "a.B'"])('%j is no name for a class', (name) => {
  expect(faultOfClassName(name)).toEqual(expect.any(String));
});

test('the types to browse are a bundle’s own, and those that the bundles it requires export', async () => {
  const { platform } = await runBundles({
    core: { headers: { 'Export-Package': 'core.api' }, files: CORE },
    user: {
      headers: { 'Require-Bundle': 'core' },
      files: { 'common/Own.ts': 'interface Inner {} export interface Own {}' },
    },
  });
  const sources = { ...platform, bundles: await platform.read(), read: async (file) => readFileSync(file, 'utf8') };
  const names = (await listTypes(sources, 'user')).map(({ name, isClass }) => `${isClass ? 'class ' : ''}${name}`);
  expect(names.sort()).toEqual([
    'class core.api.Base',
    'core.api.Named',
    'core.api.Shape',
    'core.api.Size',
    'user.Own',
  ]);
});
