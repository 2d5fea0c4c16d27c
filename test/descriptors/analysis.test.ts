import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/kernel/analysis';
import { readBundle } from '../../src/kernel/bundles';
import type { InstalledBundle } from '../../src/kernel/model';
import { attribute, element, extending, install, itemPoint, load, pointWith, requiring, write } from './support';

const CORE = { pluginXml: '<extension-point id="p" name="P"/>' };
const codes = ({ problems }: ReturnType<typeof install>) => problems.map(({ code }) => code);

describe('ids', () => {
  test.each([
    ['<?eclipse version="3.2"?>', 'x.e'],
    ['<?eclipse version="3.0"?>', 'a.x.e'],
    ['<?eclipse version="4.0"?>', 'a.x.e'],
    ["<?eclipse version='3.4'?>", 'a.x.e'],
    ['', 'a.x.e'],
  ])('after %j, the dotted id x.e is %s, and undotted ones get the prefix', (instruction, expected) => {
    const pluginXml = `${instruction}<plugin><extension id="x.e" point="x.p"/><extension id="e" point="p"/></plugin>`;
    expect(install({ a: { pluginXml } }).resolvedOf('a').declared.extensions).toMatchObject([
      { id: expected, point: 'x.p' },
      { id: 'a.e', point: 'a.p' },
    ]);
  });

  test('a file without the instruction means a moved Eclipse point by its old id', () => {
    const { resolvedOf } = install({
      a: { pluginXml: '<plugin><extension point="org.eclipse.ui.markerHelp"/></plugin>' },
    });
    expect(resolvedOf('a').declared.extensions[0]!.point).toBe('org.eclipse.ui.ide.markerHelp');
  });
});

describe('translation', () => {
  test('falls back through the locale, then to the text after the key, then to the key', () => {
    const files = {
      'plugin.properties': 'a=base\nb=base\nc=base',
      'plugin_de.properties': 'a=de\nb=de',
      'plugin_de_CH.properties': 'a=CH',
    };
    const a = extending('<x a="%a" b=" %b " c="%c" d="%d fall back" e="%e" f="%%f"> %a </x>', files);
    expect(install({ a }, { locale: 'de-CH' }).elementsOf('a')).toMatchObject([
      { attributes: { a: 'CH', b: 'de', c: 'base', d: 'fall back', e: '%e', f: '%f' }, value: 'CH' },
    ]);
  });

  test('prefers OSGI-INF/l10n/bundle to plugin.properties, and covers the name of the bundle', () => {
    const files = { 'plugin.properties': 'k=plugin', 'OSGI-INF/l10n/bundle.properties': 'k=osgi' };
    const { bundles } = install({
      a: { headers: { 'Bundle-Name': '%k' }, files },
      b: { headers: { 'Bundle-Name': '%k' } },
    });
    expect(bundles.map(({ name }) => name)).toEqual(['osgi', 'k']);
  });

  test("joins a host and its fragment, which contributes in the host's name", () => {
    const files = {
      'fragment.xml': '<fragment><extension id="e" point="core.p"><y k="%j"/></extension></fragment>',
      'plugin_de.properties': 'k=de',
      'plugin.properties': 'j=shadowed',
    };
    const { elementsOf, resolvedOf } = install(
      {
        a: extending('<x k="%k"/>', { 'plugin.properties': 'k=base\nj=host' }),
        f: { headers: { 'Fragment-Host': 'a' }, files },
      },
      { locale: 'de' },
    );
    expect(elementsOf('a').map(({ attributes }) => attributes.k)).toEqual(['de', 'host']);
    expect(resolvedOf('a').contribution.extensions[1]!.id).toBe('a.e');
  });
});

describe('a schema', () => {
  const KIND =
    '<attribute name="kind" use="default" value="one"><simpleType><restriction base="string"><enumeration value="one"/><enumeration value="two"/></restriction></simpleType></attribute>';

  test('withholds only the elements with an error, and fills in defaults for consumers alone', () => {
    const result = install({
      core: itemPoint(`${KIND}<attribute name="on" type="boolean"/>`),
      a: extending('<item on="TRUE"/><item kind="Two"/><item kind="two" odd=""/>'),
    });
    expect(codes(result)).toEqual(['invalid-value', 'unknown-attribute']);
    expect(result.elementsOf('a').map(({ attributes }) => attributes)).toEqual([
      { kind: 'one', on: 'true' },
      { kind: 'two', odd: '' },
    ]);
    expect(result.resolvedOf('a').declared.extensions[0]!.elements.map(({ attributes }) => attributes)).toEqual([
      { on: 'TRUE' },
      { kind: 'Two' },
      { kind: 'two', odd: '' },
    ]);
  });

  test('withholds a whole extension that lacks a required attribute, and takes an empty one as present', () => {
    const core = pointWith(element('extension', '<attribute name="name" use="required"/>'));
    const { resolvedOf } = install({
      core,
      a: { pluginXml: '<extension point="core.p"/><extension point="core.p" id="e" name=""/>' },
    });
    expect(resolvedOf('a').contribution.extensions).toMatchObject([{ id: 'a.e' }]);
  });

  test('leaves a unique value to the first bundle by id', () => {
    const { elementsOf } = install({
      core: itemPoint(attribute('id', 'unique="true"')),
      b: extending('<item id="x"/><item id="y"/>'),
      a: { ...extending('<item id="x"/>'), ...requiring('b') },
    });
    expect(['a', 'b'].map((id) => elementsOf(id).map(({ attributes }) => attributes.id))).toEqual([['x'], ['y']]);
  });

  test.each([
    ['<sequence><element ref="x"/><element ref="y"/></sequence>', '<y/><x/>', []],
    ['<sequence maxOccurs="2"><element ref="x" maxOccurs="2"/></sequence>', '<x/>'.repeat(4), []],
    ['<sequence maxOccurs="2"><element ref="x" maxOccurs="2"/></sequence>', '<x/>'.repeat(5), ['too-many-elements']],
    ['<sequence minOccurs="0"><element ref="x"/></sequence>', '', []],
    ['<choice><element ref="x"/><element ref="y"/></choice>', '<y/>', []],
    ['<choice><element ref="x"/><element ref="y"/></choice>', '', ['too-few-elements']],
    ['<choice><element ref="x"/><element ref="y"/></choice>', '<x/><y/>', ['too-many-elements']],
    ['<choice maxOccurs="unbounded"><element ref="x"/><element ref="y"/></choice>', '<x/><y/><x/>', []],
    ['<choice><sequence><element ref="x"/></sequence><element ref="y"/></choice>', '<y/>', []],
    ['<sequence><element name="local" type="string"/></sequence>', '<local a=""/>', ['unknown-attribute']],
  ])('with %s counts %j', (content, children, expected) => {
    expect(
      codes(
        install({ core: itemPoint(content, element('x') + element('y')), a: extending(`<item>${children}</item>`) }),
      ),
    ).toEqual(expected);
  });

  test('includes files of its own bundle and of others, even in a circle, and its own declarations win', () => {
    const required = '<attribute name="id" use="required"/>';
    const children =
      '<choice maxOccurs="unbounded"><element ref="own"/><element ref="near"/><element ref="far"/></choice>';
    const near = `<schema><include schemaLocation="../p.exsd"/><include schemaLocation="schema://lib/far.exsd"/>${element('near', required)}${element('own', required)}</schema>`;
    const { headings } = install({
      core: pointWith(`<include schemaLocation="parts/near.exsd"/>${element('extension', children)}${element('own')}`, {
        'schema/parts/near.exsd': near,
      }),
      lib: { files: { 'far.exsd': `<schema>${element('far', required)}</schema>` } },
      a: extending('<own/>\n<near/>\n<far/>'),
    });
    expect(headings).toEqual(['a/plugin.xml:6:1 error missing-attribute', 'a/plugin.xml:7:1 error missing-attribute']);
  });

  test('accepts every form of a class attribute', () => {
    const { problems, analysis, bundle } = install({
      core: itemPoint(attribute('class', 'kind="java"', 'required')),
      lib: { files: { 'main/L.ts': '' } },
      a: extending(
        '<item class="a.C:some/data"/><item class="lib/lib.L"/><item><class plugin="lib" class="lib.L"><parameter/></class></item>',
        { 'main/C.ts': '' },
      ),
    });
    expect(problems).toEqual([]);
    expect(analysis.entryPointsOf(bundle('lib')).map(({ source }) => source.path)).toEqual(['main/L.ts', 'main/L.ts']);
  });

  test('that is absent or malformed checks nothing', () => {
    expect(codes(install({ core: CORE, a: extending('<x/>') }))).toEqual([]);
    const broken = install({ core: pointWith('<oops>'), a: extending('<x/>') });
    expect(broken.headings).toEqual(['core/schema/p.exsd:3:1 error malformed-xml']);
    expect(broken.elementsOf('a')).toHaveLength(1);
  });

  test('is described in plain text', () => {
    const overview =
      '<annotation><documentation>\n  Use &lt;b&gt;one&lt;/b&gt;\n  <code>item</code>.&lt;p&gt;Or two.</documentation></annotation>';
    expect(install({ core: itemPoint(KIND, overview) }).analysis.describeSchema('core.p')).toMatchObject({
      description: 'Use one item.\n\nOr two.',
      elements: [
        { name: 'extension', children: ['item'] },
        { attributes: [{ name: 'kind', default: 'one', values: ['one', 'two'] }] },
      ],
    });
  });
});

describe('code', () => {
  test.each([
    ['main/views/Clock.ts', 'main'],
    ['renderer/views/Clock.tsx', 'renderer'],
    ['common/com/acme/views/Clock.mjs', 'main'],
    ['lib/com/acme/views/Clock.cjs', 'main'],
  ])('a class is found at %s, for the %s process', (path, side) => {
    const { analysis, bundle } = install({
      'com.acme': { headers: { 'Bundle-ClassPath': '., lib/' }, files: { [path]: '' } },
    });
    expect(analysis.findClass(bundle('com.acme'), 'com.acme.views.Clock')).toMatchObject({
      source: { path },
      side,
      exportName: 'Clock',
    });
  });

  test.each([
    ['direct', 'lib', { source: { path: 'common/index.ts' }, exporter: { id: 'lib' } }],
    ['direct', 'lib.api', { source: { path: 'main/api.ts' } }],
    ['importer', 'lib.api', { found: true }],
    ['passedOn', 'lib', { found: true }],
    ['lib', 'lib', { found: true }],
    ['importer', 'lib', { code: 'package-not-wired' }],
    [
      'indirect',
      'lib',
      { code: 'package-not-wired', remedy: expect.stringMatching(/Add "Require-Bundle: lib".*indirect.META-INF/) },
    ],
    [
      'direct',
      'lib.hidden',
      { code: 'package-not-exported', remedy: expect.stringMatching(/Add "Export-Package: lib.hidden".*lib.META-INF/) },
    ],
    ['direct', 'lib.ui', { code: 'package-on-other-side', remedy: expect.stringContaining('common/') }],
    ['direct', 'lib.apl', { code: 'unknown-package', remedy: 'Did you mean "lib.api"?' }],
  ])('%s importing %s follows the wiring', (importer, name, expected) => {
    const { analysis, bundle } = install({
      lib: {
        headers: { 'Export-Package': 'lib,lib.api,lib.ui' },
        files: { 'common/index.ts': '', 'main/api.ts': '', 'main/hidden/index.ts': '', 'renderer/ui.tsx': '' },
      },
      direct: requiring('lib'),
      indirect: requiring('direct'),
      importer: { headers: { 'Import-Package': 'lib.api' } },
      first: requiring('lib;visibility:=reexport'),
      second: requiring('first;visibility:=reexport'),
      passedOn: requiring('second'),
    });
    expect(analysis.findPackage(bundle(importer), name, 'main')).toMatchObject(expected);
  });
});

describe('from one analysis to the next', () => {
  const core = (value: string) => itemPoint(`<attribute name="k" use="default" value="${value}"/>`);
  const contributionOfA = (bundles: InstalledBundle[]) => analyze(bundles).resolved[0]!.contribution;

  test('a contribution stays the same object until something that shapes it changes', () => {
    const folder = write({ a: extending('<item/>'), core: core('old'), other: {} });
    const { bundle, resolvedOf } = load(folder);
    const withCoreReadAgain = () => contributionOfA([bundle('a'), readBundle(bundle('core').location).bundle!]);
    expect(withCoreReadAgain()).toBe(resolvedOf('a').contribution);
    write({ core: core('new') }, folder);
    expect(withCoreReadAgain().extensions[0]!.elements[0]!.attributes).toEqual({ k: 'new' });
  });

  test('a reading keeps its schemas and translations when the files are gone', () => {
    const folder = write({ a: extending('<item l="%l"/>', { 'plugin.properties': 'l=label' }), core: core('old') });
    const bundles = ['a', 'core'].map((id) => readBundle(`${folder}/${id}`).bundle!);
    rmSync(folder, { recursive: true });
    expect(contributionOfA(bundles).extensions[0]!.elements[0]!.attributes).toEqual({ k: 'old', l: 'label' });
  });
});
