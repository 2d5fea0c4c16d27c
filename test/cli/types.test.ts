import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { type Files, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { typeErrors } from '../support/typescript';

const classAttribute = (name: string, basedOn: string, use = 'optional') => `
  <attribute name="${name}" type="string" use="${use}">
    <annotation><appinfo><meta.attribute kind="java" basedOn="${basedOn}"/></appinfo></annotation>
  </attribute>`;

const SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <element name="extension"><complexType>
    <choice maxOccurs="unbounded"><element ref="listener"/><element ref="group"/></choice>
  </complexType></element>
  <element name="listener"><complexType>
    ${classAttribute('class', ':a.api.Listener', 'required')}
    ${classAttribute('base', 'a.Base:a.api.Listener')}
    ${classAttribute('java', ':java.lang.Runnable')}
    <attribute name="label" type="string">
      <annotation><documentation>Ends a comment with */ and is &lt;b&gt;bold&lt;/b&gt;.</documentation></annotation>
    </attribute>
    <attribute name="old-name" type="string">
      <annotation><appinfo><meta.attribute deprecated="true"/></appinfo></annotation>
    </attribute>
    <attribute name="loud" type="boolean"/>
    <attribute name="level" use="default" value="low"><simpleType><restriction base="string">
      <enumeration value="low"/><enumeration value='"high"'/>
    </restriction></simpleType></attribute>
  </complexType></element>
  <element name="group"><complexType>
    <choice minOccurs="0" maxOccurs="unbounded"><element ref="listener"/><element ref="group"/></choice>
    <attribute name="title" type="string" use="required"/>
  </complexType></element>
</schema>`;

function writeDeclarer(folder: string) {
  writeBundle(folder, 'a', {
    headers: { 'Export-Package': 'a.api' },
    pluginXml: '<extension-point id="p" name="P" schema="p.exsd"/><extension-point id="free" name="Free"/>',
    files: {
      'p.exsd': SCHEMA,
      'common/api.ts': 'export interface Listener { heard(text: string): void; terminate(): void }',
      'main/Base.ts': 'export default abstract class Base { readonly isBase = true; }',
    },
  });
}

const EACH_LISTENER = `import { registry } from 'penumbra-rcp';
  export const element = registry.getConfigurationElementsFor('a.p').find((one) => one.name === 'listener')!;`;

const RIGHT: Files = {
  'main/Right.ts': `${EACH_LISTENER}
    import type { Listener } from 'a.api';
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    declare function is<Wanted>(): <Actual>(actual: Actual) => Same<Wanted, Actual>;
    const group = registry.getConfigurationElementsFor('a.p').find((one) => one.name === 'group')!;
    export const facts: true[] = [
      is<string>()(element.getAttribute('class')),
      is<string | undefined>()(element.getAttribute('label')),
      is<'true' | 'false' | undefined>()(element.attributes.loud),
      is<'low' | '"high"'>()(element.getAttribute('level')),
      is<Promise<Listener>>()(element.createExecutableExtension('class')),
      is<Promise<unknown>>()(element.createExecutableExtension('java')),
      is<string>()(group.getChildren('group')[0].getChildren('group')[0].getAttribute('title')),
      is<string | undefined>()(registry.getConfigurationElementsFor('a.free')[0].getAttribute('anything')),
    ];
    element.createExecutableExtension('base').then((made) => made.isBase && made.terminate());
    export class Right { heard() {} terminate() {} }`,
  'main/Add.ts': `export class Add { async run({ a, b = 0 }: { a: number; b?: number }) { return a + b; } }`,
  'main/Loose.ts': `export class Loose { run() { return ['x']; } }`,
  'main/calls.ts': `import { actions } from 'penumbra-rcp';
    export const sum = actions.run('right.add', { a: 1 }).then((result) => result.toFixed());
    export const list = actions.run('right.loose', { any: 1 }).then((result) => result.join());
    export const stated: Promise<string> = actions.run<string>('right.add');
    export const inferred: Promise<Date> = actions.run('other.unknown', { any: 1 });
    export const passed = <Id extends string>(id: Id) => actions.run(id, { any: 1 });`,
  'main/Plain.js': 'export default class { heard() {} terminate() {} }',
  'main/Maker.ts': 'export class Maker { async create() { return { heard() {}, terminate() {} }; } }',
  'renderer/Picture.tsx': `import logo from './logo.svg'; import './look.css';
    export const Picture = () => <img src={logo} alt={document.title} />;`,
};

const WRONG: Files = {
  'main/attribute.ts': `${EACH_LISTENER} element.getAttribute('lable');`,
  'main/optional.ts': `${EACH_LISTENER} element.getAttribute('label').length;`,
  'main/enumeration.ts': `${EACH_LISTENER} if (element.getAttribute('level') === 'middle') console.log();`,
  'main/method.ts': `${EACH_LISTENER} element.createExecutableExtension('class').then((made) => made.herd(''));`,
  'main/variable.ts': `import { actions } from 'penumbra-rcp'; actions.run('right.add', { a: 'one' });`,
  'main/missing.ts': `import { actions } from 'penumbra-rcp'; actions.run('right.add');`,
  'main/result.ts': `import { actions } from 'penumbra-rcp'; actions.run('right.loose').then((list) => list.toFixed());`,
  'main/Deaf.ts': 'export class Deaf { terminate() {} }',
  'main/Endless.ts': 'export class Endless { heard() {} }',
  'main/BadMaker.ts': 'export class BadMaker { create() { return new Date(); } }',
  'main/Misnamed.ts': 'export class Other {}',
  'main/Activator.ts': 'export class Activator { begin() {} }',
};

describe('in a plug-ins folder', () => {
  const folder = join(tempFolder(), 'plug ins é');
  let errors: string[];
  let warnings: string;
  const errorsOf = (bundle: string) => errors.filter((error) => error.includes(`${bundle}/`));

  beforeAll(async () => {
    writeDeclarer(folder);
    const contribute = (elements: string) => `<extension point="a.p">${elements}</extension>`;
    writeBundle(folder, 'right', {
      headers: { 'Require-Bundle': 'a' },
      pluginXml: contribute(`<listener class="right.Right:data"/><listener class="right.Plain"/>
        <listener class="right.Maker" java="right.Picture"/>`).concat(`<extension point="penumbra.actions.handlers">
        <ActionHandler id="right.add" handlerClass="right.Add"/><ActionHandler id="right.loose" handlerClass="right.Loose"/>
        </extension>`),
      files: RIGHT,
    });
    writeBundle(folder, 'wrong', {
      headers: { 'Bundle-Activator': 'wrong.Activator' },
      pluginXml: contribute(`<listener class="wrong.Deaf"/><listener class="wrong/wrong.BadMaker"/>
        <listener class="wrong.Misnamed"/>
        <group title="t"><listener><class class="wrong.Endless"/></listener></group>`),
      files: WRONG,
    });
    warnings = (await runCli(['types', folder])).stderr;
    errors = await typeErrors(folder);
  });

  test('right code compiles with exact types, and each mistake gives one error', () => {
    expect(errorsOf('right')).toEqual([]);
    expect(errors).toHaveLength(Object.keys(WRONG).length);
  });

  test.each([
    ['a wrong attribute name', /attribute\.ts.*"lable"/],
    ['an optional attribute taken for granted', /optional\.ts.*possibly 'undefined'/],
    ['a value outside an enumeration', /enumeration\.ts.*"middle"/],
    ['a call that the interface lacks', /method\.ts.*'herd'.*'Listener'/],
    ['a variable of the wrong type', /variable\.ts.*'string'.*'number'/],
    ['an action without the variables that it needs', /missing\.ts.*Expected 2 arguments/],
    ["a wrong use of an action's result", /result\.ts.*'toFixed'.*'string\[\]'/],
    ['a listener class that lacks a method', /'heard' is missing in type 'Deaf'/],
    ['the same, named by a child of a nested element', /'terminate' is missing in type 'Endless'/],
    ['a factory that makes the wrong thing', /'Date' is missing.*heard, terminate/],
    ['a file that does not export its class', /NotAnExportedClass/],
    ['an activator without start()', /'start' is missing in type 'Activator'/],
  ])('%s fails to compile', (_, message) => {
    expect(errors).toContainEqual(expect.stringMatching(message));
  });

  test('documentation and deprecation are comments for the editor', () => {
    const points = readFileSync(join(folder, '.penumbra', 'points.ts'), 'utf8');
    expect(points).toMatch(/\/\*\* Ends a comment with \*\\\/ and is bold\. \*\/\s+"label"\?/);
    expect(points).toMatch(/@deprecated \*\/\s+"old-name"\?/);
  });

  test('a basedOn that names no file is mentioned', () => {
    expect(warnings).toBe('No file is found for basedOn java.lang.Runnable. The type is "unknown".\n');
  });
});

test('a bundle named alone sees the version it is wired to, from an archive too, and nothing else', async () => {
  const folder = tempFolder();
  for (const version of [1, 2]) {
    const manifest = `Bundle-SymbolicName: lib\nBundle-Version: ${version}\nExport-Package: lib\n`;
    const files = { 'META-INF/MANIFEST.MF': manifest, 'common/index.ts': `export const version = ${version};` };
    const entries = Object.entries(files).map(([name, text]) => [name, strToU8(text)]);
    writeFileSync(join(folder, `lib${version}.zip`), zipSync(Object.fromEntries(entries)));
    writeBundle(folder, `user${version}`, {
      headers: { 'Require-Bundle': `lib;bundle-version="[${version},${version + 1})"` },
      files: { 'main/use.ts': `import { version } from 'lib'; version satisfies ${version};` },
    });
  }
  writeBundle(folder, 'other', { headers: { 'Export-Package': 'other' }, files: { 'main/index.ts': 'export {};' } });
  const bundle = writeFiles(join(folder, 'user2'), { 'main/unwired.ts': "export * from 'other';" });

  expect((await runCli(['types', folder, bundle])).stderr).toContain('get lib from different files');
  expect(await typeErrors(bundle)).toEqual([expect.stringMatching(/unwired\.ts: Cannot find module 'other'/)]);
});

test("the user's own tsconfig.json is kept, and an unresolved bundle is named", async () => {
  const cwd = writeFiles(tempFolder(), { 'plugins/tsconfig.json': '{ /* mine */ }' });
  writeBundle(join(cwd, 'plugins'), 'b', { headers: { 'Require-Bundle': 'absent' } });
  const { code, stderr } = await runCli(['types'], { cwd });
  expect(code).toBe(0);
  expect(stderr).toMatch(/types of plugins.b are incomplete.*absent.*add "extends"/s);
  expect(readFileSync(join(cwd, 'plugins', 'tsconfig.json'), 'utf8')).toBe('{ /* mine */ }');
});
