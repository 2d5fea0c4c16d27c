import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type Code, SEVERITIES } from '../../src/kernel/descriptors/problems';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import {
  attribute,
  element,
  extending,
  install,
  itemPoint,
  load,
  pointWith,
  requiring,
  type Specs,
  textOf,
  write,
} from './support';

const MF = 'META-INF/MANIFEST.MF';
const HEAD = 'Bundle-ManifestVersion: 2\nBundle-SymbolicName: a\n';
const POINT = { pluginXml: '<extension-point id="p" name="P"/>' };
const ONE_CHILD = itemPoint('<sequence><element ref="part"/></sequence>', element('part'));
const CLASSES = itemPoint(attribute('class', 'kind="java"'));

const manifest = (text: string): Specs => ({ a: { files: { [MF]: text } } });
const loose = (files: Record<string, string>) => () => writeFiles(tempFolder(), files);

/** The bundles, the one problem that they have, and what its message and remedy say. */
const CASES: [Specs | (() => string), string, RegExp][] = [
  [brokenLink, 'a:1:1 error unreadable-file', /ENOENT.*Check that it exists/],
  [{ a: { pluginXml: '<x>'.repeat(200) } }, 'a/plugin.xml:4:598 error limit-exceeded', /200 levels/],
  [loose({ 'a.zip': 'half a download' }), 'a.zip:1:1 error malformed-archive', /not a zip file.*Copy it again/],
  [loose({ 'a.tar.gz': '' }), 'a.tar.gz:1:1 warning unsupported-archive', /Unpack it/],
  [loose({ 'a/plugin.xml': '<plugin/>' }), 'a/plugin.xml:1:1 error missing-manifest', /Add META-INF\/MANIFEST.MF/],
  [loose({ 'a/MANIFEST.MF': HEAD }), 'a/MANIFEST.MF:1:1 error missing-manifest', /Rename MANIFEST.MF to META-INF/],
  [loose({ [`a/b/${MF}`]: HEAD }), `a/b/${MF}:1:1 error nested-bundle`, /b is nested too deep.*Move each bundle up/],
  [
    { a: { files: { 'plugin.properties': Buffer.from('# \xa9\nname=\xc4\xee\xec', 'latin1') } } },
    'a/plugin.properties:2:6 warning guessed-encoding',
    /read as Windows-1252, which gives "Äîì".*Save the file as UTF-8/,
  ],
  [loose({ 'a/notes.txt': '' }), 'a:1:1 warning not-a-bundle', /Add META-INF/],
  [
    { a: { files: { 'fragment.xml': '<fragment/>' } } },
    'a/fragment.xml:1:1 warning ignored-descriptor',
    /Make it plugin.xml/,
  ],
  [
    manifest(`${HEAD}Bundle-Version: 1.0.0-beta\n`),
    `a/${MF}:3:17 error malformed-manifest`,
    /"1.0.0-beta".*1.2.0.beta/,
  ],
  [
    manifest(`${HEAD}\nRequire-Bundle: b\n`),
    `a/${MF}:3:1 error manifest-blank-line`,
    /blank line 3.*Require-Bundle.*Remove/,
  ],
  [manifest(`\n${HEAD}`), `a/${MF}:1:1 error manifest-blank-line`, /Bundle-SymbolicName/],
  [manifest(`${HEAD}Bundle-Name: x\nBundle-Name: y\n`), `a/${MF}:3:1 warning duplicate-header`, /line 4.*Keep one/],
  [manifest(`${HEAD}Require-Bundles: b\n`), `a/${MF}:3:1 warning unknown-header`, /Did you mean "Require-Bundle"/],
  [
    { a: { pluginXml: '<extension point="x">' } },
    'a/plugin.xml:5:1 error malformed-xml',
    /<extension> of line 4.*Close/,
  ],
  [
    { a: { files: { 'plugin.properties': 'a=b\npath=C:\\users' } } },
    'a/plugin.properties:2:1 warning malformed-properties',
    /for a backslash/,
  ],
  [{ a: { pluginXml: '<fragment/>' } }, 'a/plugin.xml:1:1 error wrong-root', /inside <plugin>/],
  [
    { a: requiring('com.acme.cor'), 'com.acme.core': {} },
    `a/${MF}:5:17 error missing-dependency`,
    /not installed.*Did you mean "com.acme.core"/,
  ],
  [
    { a: requiring('b;resolution=optional') },
    `a/${MF}:5:17 error missing-dependency`,
    /resolution:=optional, with a colon/,
  ],
  [{ a: { headers: { 'Import-Package': 'x.y' } } }, `a/${MF}:5:17 error missing-dependency`, /Export-Package: x.y/],
  [
    { a: requiring('c,\n b;bundle-version="[2,3)"'), 'b@1': {}, 'b@3': {}, c: {} },
    `a/${MF}:6:2 error wrong-version`,
    /\[2.0.0,3.0.0\), but only 3.0.0 and 1.0.0.*change the range/,
  ],
  [
    { a: requiring('b;version=1'), b: {} },
    `a/${MF}:5:17 error attribute-mismatch`,
    /bundle-version instead of version/,
  ],
  [
    { 'a@1': { pluginXml: '' }, 'a@2': { pluginXml: '' } },
    `a@1/${MF}:3:22 warning singleton-conflict`,
    /1.0.0 is not used.*2.0.0.*Remove/,
  ],
  [{ a: {}, 'a@1': {} }, `a@1/${MF}:3:22 warning duplicate-bundle`, /installed twice.*Remove/],
  [
    { core: POINT, a: { pluginXml: '<extension point="core.q"/>' } },
    'a/plugin.xml:4:12 error unknown-point',
    /Did you mean "core.p"/,
  ],
  [
    { a: { ...requiring('core;resolution:=optional'), ...extending('') } },
    'a/plugin.xml:4:12 warning point-unavailable',
    /Install core/,
  ],
  [
    { a: { pluginXml: '<plugin><extension-point id="x.p" name="P"/></plugin>' } },
    'a/plugin.xml:1:26 warning prefixed-point-id',
    /became a.x.p.*<\?eclipse version="3.4"\?>/,
  ],
  [
    { core: POINT, z: { pluginXml: '<extension-point id="core.p" name="P"/>' } },
    'z/plugin.xml:4:18 error duplicate-point',
    /z declares.*core has.*another id/,
  ],
  [
    {
      core: pointWith(
        '<element name="extension"><annotation><appinfo><meta.element internal="true"/></appinfo></annotation></element>',
      ),
      a: extending(''),
    },
    'a/plugin.xml:4:12 warning internal-point',
    /internal to core.*public point/,
  ],
  [
    { a: { pluginXml: pointWith('').pluginXml } },
    'a/plugin.xml:4:34 warning schema-not-found',
    /not checked.*Add the file/,
  ],
  [
    { a: pointWith('<include schemaLocation="schema://b/x.exsd"/>') },
    'a/schema/p.exsd:2:1 warning schema-not-found',
    /Install b/,
  ],
  [
    { a: pointWith(element('extension', '<choice>\n<element ref="itme"/></choice>') + element('item')) },
    'a/schema/p.exsd:3:1 warning invalid-schema',
    /Did you mean "item"/,
  ],
  [
    { core: itemPoint(''), a: extending('  <iten/>') },
    'a/plugin.xml:5:3 warning unknown-element',
    /Did you mean "item"/,
  ],
  [
    { a: { pluginXml: '<extention point="x"/>' } },
    'a/plugin.xml:4:1 warning unknown-element',
    /Did you mean "extension"/,
  ],
  [
    { core: itemPoint('<attribute name="label"/>'), a: extending('<item\n  lable="x"/>') },
    'a/plugin.xml:6:3 warning unknown-attribute',
    /Did you mean "label"/,
  ],
  [
    { core: itemPoint('<attribute name="id" use="required"/>'), a: extending('<item/>') },
    'a/plugin.xml:5:1 error missing-attribute',
    /<item> needs an "id" attribute \(schema\/p.exsd of core\).*Add id=/,
  ],
  [{ a: { pluginXml: '<extension/>' } }, 'a/plugin.xml:4:1 error missing-attribute', /Add point=/],
  [
    { core: itemPoint('<attribute name="on" type="boolean"/>'), a: extending('<item on="yes"/>') },
    'a/plugin.xml:5:7 error invalid-value',
    /"true" or "false"/,
  ],
  [
    { core: ONE_CHILD, a: extending('<item/>') },
    'a/plugin.xml:5:1 warning too-few-elements',
    /at least 1 <part>.*Add <part>/,
  ],
  [
    { core: ONE_CHILD, a: extending('<item><part/>\n<part/></item>') },
    'a/plugin.xml:6:1 warning too-many-elements',
    /at most 1 <part>, and has 2.*Remove/,
  ],
  [
    { core: itemPoint(attribute('old', 'deprecated="true"')), a: extending('<item old=""/>') },
    'a/plugin.xml:5:7 warning deprecated',
    /"old" of <item>/,
  ],
  [
    {
      core: itemPoint(attribute('id', 'unique="true"')),
      a: extending('<item id="x"/>'),
      b: extending('<item id="x"/>'),
    },
    'b/plugin.xml:5:7 error duplicate-id',
    /^b declares.*so does a .*another id/,
  ],
  [
    {
      core: itemPoint(`<attribute name="id"/>${attribute('ref', 'kind="identifier" basedOn="core.p/item/@id"')}`),
      a: extending('<item id="first" ref="first"/>\n<item ref="frist"/>'),
    },
    'a/plugin.xml:6:7 warning unknown-identifier',
    /Did you mean "first"/,
  ],
  [
    {
      core: itemPoint(attribute('icon', 'kind="resource"')),
      a: extending('<item icon="$nl$/a.png"/><item icon="b.png"/>', { 'a.png': '', 'B.png': '' }),
    },
    'a/plugin.xml:5:32 warning resource-not-found',
    /letter case of B.png/,
  ],
  [
    { core: CLASSES, a: extending('<item class="a.x.C"/>') },
    'a/plugin.xml:5:7 warning class-not-found',
    /Tried main\/x\/C, renderer\/x\/C, common\/x\/C, main\/a\/x\/C.*such as main\/x\/C.ts/,
  ],
  [
    { core: CLASSES, a: extending('<item class="a.C"/>', { 'main/C.ts': '', 'renderer/C.tsx': '' }) },
    'a/plugin.xml:5:7 error ambiguous-class',
    /main\/C.ts and renderer\/C.tsx.*Remove/,
  ],
  [{ a: { headers: { 'Bundle-Activator': 'a.A' } } }, `a/${MF}:5:19 error invalid-activator`, /Tried main\/A,/],
  [
    { a: { headers: { 'Bundle-Activator': 'a.A' }, files: { 'renderer/A.ts': '' } } },
    `a/${MF}:5:19 error invalid-activator`,
    /Move it to main/,
  ],
  [{ a: { headers: { 'Export-Package': 'a.api' } } }, `a/${MF}:5:17 warning package-not-found`, /main\/api\/index/],
];

/** Those that take more than one problem, or an import, to show. */
const TESTED_ELSEWHERE: Code[] = [
  'missing-message',
  'missing-key',
  'malformed-message',
  'placeholder-mismatch',
  'missing-translation',
  'invalid-condition',
  'invalid-key',
  'key-conflict',
  'unknown-context-key',
  'unresolved-dependency',
  'dependency-cycle',
  'package-not-exported',
  'package-not-wired',
  'package-on-other-side',
  'unknown-package',
];

function brokenLink() {
  const folder = tempFolder();
  symlinkSync(join(folder, '.gone'), join(folder, 'a'));
  return folder;
}

test.each(CASES.map(([given, heading, text]) => ({ given, heading, text })))(
  '$heading is reported with its remedy',
  ({ given, heading, text }) => {
    const { headings, problems } = load(typeof given === 'function' ? given() : write(given));
    expect(headings).toEqual([heading]);
    expect(textOf(problems[0]!)).toMatch(text);
    expect(problems[0]!.remedy).toBeTruthy();
  },
);

test('every code has a case', () => {
  const covered = new Set([...CASES.map(([, heading]) => heading.split(' ').at(-1)), ...TESTED_ELSEWHERE]);
  expect(covered).toEqual(new Set(Object.keys(SEVERITIES)));
});

test('an extension of a point whose id was prefixed is told which file lacks the instruction', () => {
  const { problems } = install({
    b: { pluginXml: '<plugin><extension-point id="core.p" name="P"/></plugin>' },
    a: extending(''),
  });
  expect(textOf(problems.find(({ code }) => code === 'unknown-point')!)).toMatch(
    /became b.core.p.*eclipse version.*b.plugin.xml/,
  );
});

test('an extension of a point whose bundle is unresolved is told why, and waits', () => {
  const { problems, resolvedOf } = install({ core: { ...POINT, ...requiring('gone') }, a: extending('<x/>') });
  expect(problems.find(({ code }) => code === 'point-unavailable')?.message).toMatch(/core requires gone/);
  expect(resolvedOf('a').contribution.extensions).toHaveLength(1);
});

test('a descriptor that links outside its bundle is reported and not read', () => {
  const folder = write({ a: {} });
  mkdirSync(join(folder, '.outside'));
  writeFiles(folder, { '.outside/plugin.xml': '<plugin><extension-point id="p" name="P"/></plugin>' });
  symlinkSync(join(folder, '.outside/plugin.xml'), join(folder, 'a/plugin.xml'));
  const { headings, resolvedOf, bundle } = load(folder);
  expect(headings).toEqual(['a/plugin.xml:1:1 warning ignored-descriptor']);
  expect(resolvedOf('a').contribution.points).toEqual([]);
  expect(bundle('a').files.read('plugin.xml')).toBeUndefined();
});

test('docs/problems.md lists every code that the sources report, and no other', () => {
  const page = readFileSync(join(REPOSITORY, 'docs/problems.md'), 'utf8');
  const listed = new Map(
    Array.from(page.matchAll(/^\| `([a-z-]+)` +\| (\w+)/gm), ([, code, severity]) => [code!, severity]),
  );
  const sources = ['src', 'platform']
    .flatMap((folder) =>
      readdirSync(join(REPOSITORY, folder), { recursive: true, encoding: 'utf8' })
        .filter((name) => /\.tsx?$/.test(name))
        .map((name) => readFileSync(join(REPOSITORY, folder, name), 'utf8')),
    )
    .join('\n');
  const reported = Array.from(sources.matchAll(/\bcode: '([a-z-]+)'/g), ([, code]) => code!);

  expect(Object.fromEntries(listed)).toMatchObject(SEVERITIES);
  expect(reported.filter((code) => !listed.has(code))).toEqual([]);
  expect([...listed.keys()].filter((code) => !sources.includes(`'${code}'`))).toEqual([]);
});
