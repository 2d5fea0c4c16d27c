import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { type BundleSpec, copyBundle, REPOSITORY, tempFolder, writeBundle } from '../support/bundles';
import { runCli } from '../support/cli';
import { runBundles } from '../support/platform';
import { beans, beansFile, brief, NAMESPACES, runValidator, SHOP, VALIDATOR } from './beans';

const SAMPLE = 'example.beans.validator.sample';
const ALWAYS = ['10 no-setter', '14 class-not-found'];
const ALONE = [...ALWAYS, ...[17, 18, 21, 22, 25].map((line) => `${line} no-handler`)];
const HANDLED = [...ALWAYS, '21 misused-element', '22 misused-element', '26 no-setter'];

function handler(code: string, attributes = ''): BundleSpec {
  return {
    pluginXml: `<extension point="example.beans.validator.namespaces">
      <namespace uri="urn:x" namespaceHandler="Handler" ${attributes}/></extension>`,
    files: { 'main/Handler.ts': code },
  };
}

test('the findings follow the second bundle in and out, with no second run of the action', async () => {
  const { actions, folder, refresh, shown, errors } = await runValidator();
  expect(brief(await actions.run(SAMPLE))).toEqual(ALONE);
  expect(await shown()).toEqual(ALONE);
  const dropped = copyBundle(NAMESPACES, folder);
  await refresh();
  await expect.poll(shown).toEqual(HANDLED);
  rmSync(dropped, { recursive: true });
  await refresh();
  await expect.poll(shown).toEqual(ALONE);
  expect(await errors()).toEqual([]);
});

test('both bundles work as archives, and a finding in the sample leads to its source line', async () => {
  const folder = tempFolder();
  for (const example of [VALIDATOR, NAMESPACES]) {
    const root = join(REPOSITORY, example);
    const names = readdirSync(root, { recursive: true, encoding: 'utf8' });
    const files = names.filter((name) => statSync(join(root, name)).isFile());
    const zip = zipSync(Object.fromEntries(files.map((name) => [name, readFileSync(join(root, name))])));
    writeFileSync(join(folder, `${basename(example)}.zip`), zip);
  }
  const { actions, problems } = await runBundles({}, { folder });
  expect(brief(await actions.run(SAMPLE))).toEqual(HANDLED);
  expect(await problems.readSourceLine((await problems.read())[0])).toContain('name="label"');
});

test('each handler judges its own elements, under its name or else its URI', async () => {
  const { validate } = await runValidator([VALIDATOR, NAMESPACES]);
  const findings = await validate(
    beans(
      '<t:walk/>',
      `<t:run class="${SHOP}"><t:step/></t:run>`,
      '<c:region id="a" size="big"/>',
      '<run xmlns="http://example.org/schema/task" class="no.Such" every="5s"/>',
      '<x:outer><x:inner/><bean class="no.Such"/></x:outer>',
    ),
  );
  expect(findings.map(({ line, message }) => `${line} ${message}`)).toEqual([
    '2 Tasks: <t:walk> is unknown. The only element is "run".',
    '3 Tasks: <t:run> needs the attribute "every".',
    '3 Tasks: <t:run> cannot contain <t:step>.',
    '4 http://example.org/schema/cache: "big" is not a number of entries.',
    '5 The class "no.Such" is not found, or does not load.',
    '6 No handler for the namespace urn:x, which <x:outer> is in.',
    '6 The class "no.Such" is not found, or does not load.',
  ]);
});

test('the cache handler is found through Bundle-ClassPath and in no other way', async () => {
  const { folder, refresh, validate } = await runValidator([VALIDATOR, NAMESPACES]);
  const region = beans('<c:region id="a" size="1"/>');
  expect(await validate(region)).toEqual([]);
  const manifest = join(folder, basename(NAMESPACES), 'META-INF/MANIFEST.MF');
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(/Bundle-ClassPath[^]*/, ''));
  await refresh();
  expect(await validate(region)).toMatchObject([
    { code: 'handler-failed', message: expect.stringMatching(/CacheHandler. is not found/) },
  ]);
});

test('a handler is loaded only for its namespace, and one that throws costs no other finding', async () => {
  const code = `console.log('loaded'); export class Handler { validate() { throw new Error('Oops'); } }`;
  const { validate, output } = await runValidator([VALIDATOR], { faulty: handler(code, 'name="Ex"') });
  await validate(beans('<t:run/>'));
  expect(output).toEqual([]);
  expect(await validate(beans('<x:a/>', '<bean class="no.Such"/>'))).toMatchObject([
    {
      line: 2,
      code: 'handler-failed',
      message: 'Ex: <x:a> could not be checked. Oops',
      remedy: expect.stringContaining('faulty'),
    },
    { line: 3, code: 'class-not-found' },
  ]);
});

test('setters are accessors or methods at any level, and no class is constructed', async () => {
  const files = {
    'main/Base.ts': 'export class Base { set deep(v) {} setMaxSize(v) {} }',
    'main/model/Till.ts': `import { Base } from '../Base'; class Middle extends Base {}
      export class Till extends Middle {
        field = 1;
        constructor() { super(); console.log('constructed'); }
        get setTrap() { console.log('getter ran'); }
      }`,
    'main/value.ts': 'export const value = 1;',
  };
  const { validate, output } = await runValidator([VALIDATOR], { acme: {}, 'acme.shop': { files } });
  const findings = await validate(
    beans(
      '<bean id="till" class="acme.shop.model.Till" xmlns:p="http://www.springframework.org/schema/p" p:max-size="1"',
      '    p:deep-ref="a" p:shallow="b">',
      '  <property name="deep"/><property name="maxSize"/><property name="pool.size"/>',
      '  <property name="field"/>',
      '  <property name="trap"/>',
      '  <property name="__proto__"/>',
      '  <property value="1"><bean class="acme.shop/Base"><property name="deep"/></bean></property>',
      '</bean>',
      '<bean parent="till"><property name="deep"/><property name="other"/></bean>',
      '<bean class="acme.shop.Base" factory-method="make"><property name="other"/></bean>',
      '<bean id="lost" class="acme.shop.value"/>',
      '<bean parent="lost"/><bean id="loop" parent="loop"/>',
      '<bena/><alias name="till" alias="register"/>',
    ),
  );
  expect(brief(findings)).toEqual([
    ...[3, 5, 6, 7].map((line) => `${line} no-setter`),
    '8 misused-element',
    '10 no-setter',
    '12 class-not-found',
    '14 misused-element',
  ]);
  expect(findings.at(-2)!.remedy).toContain('not a class');
  expect(output).toEqual([]);
});

test('a class is found once its bundle arrives, and each file keeps findings of its own until it is gone', async () => {
  const { folder, refresh, validateFile, shown } = await runValidator();
  const [first, second] = [beansFile(beans('<bean class="late.Till"/>')), beansFile(beans('', '<x:a/>'))];
  await Promise.all([validateFile(first), validateFile(second)]);
  expect((await shown()).toSorted()).toEqual(['2 class-not-found', '3 no-handler']);
  writeBundle(folder, 'late', { files: { 'main/Till.ts': 'export class Till {}' } });
  await refresh();
  await expect.poll(shown).toEqual(['3 no-handler']);
  rmSync(second);
  await expect(validateFile(second)).rejects.toThrow(`${second} does not exist`);
  expect(await shown()).toEqual([]);
});

test('a missing variable, a folder and a file past the limit are refused by name', async () => {
  const { actions, validate, validateFile } = await runValidator();
  await expect(actions.run('example.beans.validator.validate')).rejects.toThrow('needs the variable "file"');
  await expect(validateFile(tempFolder())).rejects.toThrow('is not a file');
  await expect(validate(' '.repeat(4 * 2 ** 20 + 1))).rejects.toThrow('larger than the limit of 4 MB');
});

test('the copied bundles pass check, and validate a file from the command line', async () => {
  const plugins = tempFolder();
  for (const example of [VALIDATOR, NAMESPACES]) copyBundle(example, plugins);
  expect(JSON.parse((await runCli(['check', '--json', plugins])).stdout)).toEqual({ problems: [] });

  const file = beansFile(beans('<c:region id="a" size="1"/>', '<c:region/>'));
  const action = ['--action', 'example.beans.validator.validate', '--var', `file=${basename(file)}`];
  const { code, stdout, stderr } = await runCli(['run', '--headless', '--plugins', plugins, ...action], {
    cwd: dirname(file),
  });
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject([{ file, line: 3, column: 1, code: 'misused-element' }]);
  // The handlers leave before the validator does, which must not bring "no handler" findings at the end.
  expect(stderr.match(/:\d+:\d+ error .*/g)).toEqual([':3:1 error misused-element']);
});
