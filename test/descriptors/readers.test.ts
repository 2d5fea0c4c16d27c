import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { ElementData } from '../../src/protocol/contribution';
import { parseManifest } from '../../src/kernel/descriptors/manifest';
import { type Fault, Refusal } from '../../src/kernel/descriptors/problems';
import { parseProperties } from '../../src/kernel/descriptors/properties';
import { parseXml } from '../../src/kernel/descriptors/xml';
import { parseSchemaFile } from '../../src/kernel/schema/parse';
import { SEEDED } from './support';

const HEAD = 'Bundle-ManifestVersion: 2\nBundle-SymbolicName: a\n';
const manifestOf = (text: string, faults: Fault[] = []) => parseManifest(Buffer.from(HEAD + text), faults);
const rootOf = (text: string) => parseXml(Buffer.from(text)).root;

/** Nothing if `read` succeeds. Any error but a refusal fails the test. */
function refusalOf(read: () => unknown) {
  try {
    read();
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return `${error.fault.line}:${error.fault.column} ${error.fault.message}`;
  }
}

/** Arbitrary bytes, and a good file with pieces cut out of it and put into it. */
function damaged(sample: string, pieces: string[]) {
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(4), fc.constantFrom('', ...pieces));
  const edited = fc
    .array(edit, { maxLength: 3 })
    .map((edits) =>
      Buffer.from(edits.reduce((text, [at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut), sample)),
    );
  return fc.oneof({ arbitrary: fc.uint8Array(), weight: 1 }, { arbitrary: edited, weight: 9 });
}

function expectResultOrRefusal(input: fc.Arbitrary<Uint8Array>, read: (bytes: Uint8Array) => unknown) {
  const outcomes = fc.sample(input, { ...SEEDED, numRuns: 3000 }).map((bytes) => refusalOf(() => read(bytes)));
  expect(outcomes.filter((outcome) => outcome && !/^[1-9]\d*:[1-9]\d* \S/.test(outcome))).toEqual([]);
  expect(new Set(outcomes.map((outcome) => typeof outcome))).toEqual(new Set(['string', 'undefined']));
}

describe('a manifest', () => {
  test('has clauses with several names, quoted values, attributes and directives', () => {
    const { requirements } = manifestOf(
      'Import-Package: x;y ; version = "[1,2)";note="a,b;\\"c\\"";resolution:=optional,z',
    );
    expect(requirements.map(({ name, optional, attributes }) => [name, optional, attributes.get('note')])).toEqual([
      ['x', true, 'a,b;"c"'],
      ['y', true, 'a,b;"c"'],
      ['z', false, undefined],
    ]);
  });

  test('understands the legacy spellings, and ignores a bundle that requires itself', () => {
    const manifest = manifestOf(
      'bundle-symbolicname: a;singleton=true\nRequire-Bundle: a,b;optional=true;reprovide=true\nEclipse-LazyStart: true',
    );
    expect(manifest).toMatchObject({
      singleton: true,
      lazy: true,
      requirements: [{ name: 'b', optional: true, reexport: true }],
    });
  });

  test('may have the sections of a signed archive, and headers for the JVM', () => {
    const faults: Fault[] = [];
    manifestOf('Require-Capability: osgi.ee;filter:="(x=1)"\n\nName: a.class\nSHA-256-Digest: x\n', faults);
    expect(faults).toEqual([]);
  });

  test('may be wrapped at any byte, even inside a character', () => {
    const name = Buffer.from('Zeit 時計 🕒!');
    for (let at = 0; at <= name.length; at++) {
      const bytes = Buffer.concat([
        Buffer.from(`${HEAD}Bundle-Name: `),
        name.subarray(0, at),
        Buffer.from('\r\n '),
        name.subarray(at),
      ]);
      expect(parseManifest(bytes, []).name).toBe(name.toString());
    }
  });

  test.each([
    ['Require-Bundle: b,', /^3:18 .*nothing after ","/],
    ['Require-Bundle: b,\nc', /^4:1 "c" is neither a header/],
    ['Require-Bundle: b,\n\tc;resolution:=optional', /^4:1 /],
    ['Require-Bundle: b;bundle-version=[1,2)', /^3:19 .*range without quotes/],
    ['Require-Bundle: b;bundle-version="1', /^3:19 .*quotation mark/],
    ['Require-Bundle: b;bundle-version="^1.0"', /^3:17 .*not an OSGi version range/],
    ['Require-Bundle: b;x=1;x=2', /^3:17 .*"x" twice/],
    ['Require-Bundle: ', /^3:16 .*lacks a name/],
    ['Import-Package: x,x', /^3:19 x is imported twice/],
    ['Export-Package: x;bundle-version=1', /^3:17 An export cannot/],
    ['Bundle-SymbolicName: ../a', /^3:22 .*cannot be a bundle's id/],
  ])('is refused for %j', (text, expected) => {
    expect(refusalOf(() => manifestOf(text))).toMatch(expected);
  });

  test('gives a result or a refusal with a position, whatever its bytes', () => {
    const sample = `${HEAD}Require-Bundle: b;bundle-version="[1,2)",\n c;resolution:=optional\nExport-Package: x;version=1\n`;
    expectResultOrRefusal(damaged(sample, [...',;:="\\\n\r\t é\0']), (bytes) => parseManifest(bytes, []));
  });
});

describe('XML', () => {
  test('keeps values as text, decodes references and turns line breaks in attributes into spaces', () => {
    const root = rootOf(
      '<!DOCTYPE a [<!ENTITY e "x&amp;\ny">]><a n="007" s="a\n\tb&#10;&#x41;" e="&e;">007<!-- c --><![CDATA[&lt;]]>&e;</a>',
    );
    expect(root).toMatchObject({ attributes: { n: '007', s: 'a  b\nA', e: 'x& y' }, value: '007&lt;x&\ny' });
  });

  test('takes the last run of text that is not blank', () => {
    expect(rootOf('<a>one<b/>two<b/> </a>').value).toBe('two');
  });

  test('drops namespace prefixes and their declarations', () => {
    const { name, attributes } = rootOf('<n:a xmlns:n="u" xmlns="v" n:b="1"/>');
    expect([name, attributes]).toEqual(['a', { b: '1' }]);
  });

  test('follows a declared legacy encoding', () => {
    const bytes = Buffer.from('<?xml version="1.0" encoding="ISO-8859-15"?><a b="\xa4"/>', 'latin1');
    expect(parseXml(bytes).root.attributes.b).toBe('€');
  });

  test.each([
    ['<a><b></a>', /^1:7 .*<b> of line 1/],
    ['<a>\n <b>', /^2:2 <b> is never closed/],
    ['<a b="1<2"/>', /^1:4 .*holds a "<"/],
    ['<a b=1/>', /^1:4 .*quotes/],
    ['<a b=“1”/>', /^1:4 .*straight quotes/],
    ['<a b="1"c="2"/>', /^1:9 .*no space/],
    ['<a b="1" b="2"/>', /^1:10 .*twice/],
    ['<a b="R&D"/>', /^1:8 .*"&" stands alone/],
    ['<a>&nope;</a>', /^1:4 .*not declared/],
    ['<a>&#0;</a>', /^1:4 .*not a character/],
    ['<a/><b/>', /^1:5 .*after the root/],
    ['<a/>x', /^1:5 .*outside the root/],
    ['<a><!-- a -- b --></a>', /^1:11 /],
    ['<n:a/>', /^1:1 .*prefix/],
    ['', /^1:1 .*no XML element/],
    ['<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]><a>&e;</a>', /^1:50 .*never fetched/],
    ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', /refers to itself/],
  ])('is refused for %j', (text, expected) => {
    expect(refusalOf(() => rootOf(text))).toMatch(expected);
  });

  test('gives back any tree that is written as XML', () => {
    type Tree = { name: string; attributes: [string, string][]; text: string; children: Tree[] };
    const name = fc.constantFrom('a', 'element', 'constructor', '__proto__', 'toString', 'é-1.x', '時計');
    const text = fc.string({ unit: fc.constantFrom(...'a7 <>&"\'/=?!-]\n\té🕒') });
    const { tree } = fc.letrec<{ tree: Tree }>((tie) => ({
      tree: fc.record({
        name,
        attributes: fc.uniqueArray(fc.tuple(name, text), { selector: ([key]) => key, maxLength: 3 }),
        text,
        children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('tree'), { maxLength: 3 })),
      }),
    }));
    const escape = (value: string) => value.replace(/[<&"\]\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);
    const write = (one: Tree): string => {
      const content = escape(one.text) + one.children.map(write).join("<?pi it's?><!-- <x> -->");
      const tag = one.name + one.attributes.map(([key, value]) => `\n${key}="${escape(value)}"`).join('');
      return content ? `<${tag}>${content}</${one.name}>` : `<${tag}/>`;
    };
    const expected = (one: Tree): unknown => [
      one.name,
      one.attributes,
      one.text.trim() ? one.text : null,
      one.children.map(expected),
    ];
    const actual = (one: ElementData): unknown => [
      one.name,
      Object.entries(one.attributes),
      one.value,
      one.children.map(actual),
    ];
    fc.assert(
      fc.property(tree, (one) => void expect(actual(rootOf(write(one)))).toEqual(expected(one))),
      SEEDED,
    );
  });

  test('gives a result or a refusal with a position, whatever its bytes', () => {
    const sample =
      '<?xml version="1.0"?><!DOCTYPE schema [<!ENTITY e "x">]><schema><element name="a&e;"><complexType>' +
      '<choice maxOccurs="2"><element ref="a"/></choice></complexType></element>t<![CDATA[c]]><!-- c --></schema>';
    const pieces = [...'<>/&;"\'=!?[]:- \n\u00a0\0', '<a>', '</a>', '<a/>', '<!--', ']]>', '<?p ', '?>'];
    expectResultOrRefusal(damaged(sample, pieces), (bytes) => parseSchemaFile(bytes, [], 'p.exsd'));
  });
});

test('a .properties file has comments, three separators, escapes and continued lines', () => {
  const text = '# c \\\n! c\na=1\n b : 2 \nc 3\nd\\ e=\\u00e9\\n\\=\nf=x\\\n   y\ng=\\\\\nh\na=last';
  expect(Object.fromEntries(parseProperties(Buffer.from(text), []))).toEqual({
    a: 'last',
    b: '2 ',
    c: '3',
    'd e': 'é\n=',
    f: 'xy',
    g: '\\',
    h: '',
  });
});

test('no-break spaces from a web page count as spaces around a key, and before a continued header', () => {
  const properties = parseProperties(Buffer.from('\xa0a\xa0=\xa010\xa0km\nb=\\u00a0'), []);
  expect(Object.fromEntries(properties)).toEqual({ a: '10\xa0km', b: '\xa0' });
  const { requirements } = manifestOf('Require-Bundle:\xa0b,\n\xa0c;resolution:=optional\n');
  expect(requirements.map(({ name }) => name)).toEqual(['b', 'c']);
  expect(() => rootOf('<a b=""\xa0c=""/>')).toThrow('has a no-break space here');
});
