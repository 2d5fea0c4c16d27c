import { describe, expect, test } from 'vitest';
import * as mf from '../../platform/penumbra.pde/common/text/manifest';
import { readProperties, setTranslation, translate } from '../../platform/penumbra.pde/common/text/properties';
import { readXml } from '../../platform/penumbra.pde/common/text/xml';
import * as structure from '../../platform/penumbra.pde/common/text/xml-structure';
import { setAttribute, setText, textOf } from '../../platform/penumbra.pde/common/text/xml-values';

const root = (text) => readXml(text).model;
const manifest = (text) => mf.readManifest(text).model;

describe('XML', () => {
  test.each([
    ['<a>\n<b>\n</a>', 3, 'Missing end tag for element b'],
    ['\n\n<a x="1" x="2"/>', 3, 'Duplicate attribute: x'],
    ['<a>&nbsp;</a>', 1, "Named entity isn't defined"],
    ['', 1, 'Root element is missing'],
    ['<a>'.repeat(50_000), 1, 'nested too deeply'],
  ])('a text that does not parse gives its fault (%#)', (text, line, message) => {
    expect(readXml(text)).toEqual({ fault: { line, message: expect.stringContaining(message) } });
  });

  test.each([
    [`<a x='1'/>`, `it's "so"`, `<a x='it&apos;s "so"'/>`],
    [`<a x = "1"/>`, 'a<b & c\n\td', `<a x = "a&lt;b &amp; c&#10;&#9;d"/>`],
    [`<a x="&#65;&gt; b\n  c"/>`, 'A> B   c', `<a x="&#65;&gt; B\n  c"/>`],
    [`<!DOCTYPE a [<!ENTITY e "v">]><a x="&e;.1"/>`, '&e;.2', `<!DOCTYPE a [<!ENTITY e "v">]><a x="&e;.2"/>`],
    [`<a\n    y='😀'>z</a>`, '1', `<a\n    y='😀'\n    x='1'>z</a>`],
    [`<a\n  x="1"\n  y="2"/>`, undefined, `<a\n  y="2"/>`],
  ])('in %j, x becomes %j', (text, value, expected) => {
    expect(setAttribute(root(text), 'x', value)).toBe(expected);
  });

  test('a character that XML cannot hold is refused by its number', () => {
    expect(() => setAttribute(root('<a/>'), 'x', 'bell\x07')).toThrow('U+0007');
    expect(() => setText(root('<a/>'), '\ud800')).toThrow('U+D800');
  });

  test.each([
    ['<a/>', '1 < 2', '<a>1 &lt; 2</a>'],
    ['<a>\n  one &quot;\n  two\n</a>', 'one "\ntwo\n\nthree', '<a>\n  one &quot;\n  two\n\n  three\n</a>'],
    ['<a>\n   \n</a>', 'new', '<a>\n   new\n</a>'],
    ['<a><![CDATA[<p>]]></a>', '<p>&', '<a><![CDATA[<p>&]]></a>'],
    ['<a><![CDATA[x]]></a>', 'x]]>', '<a>x]]&gt;</a>'],
    ['<a>]]x></a>', ']]>', '<a>]]&gt;</a>'],
    ['<a>one<!-- kept --> two</a>', 'three', '<a>three<!-- kept --> </a>'],
  ])('the text of %j becomes %j', (text, value, expected) => {
    expect(setText(root(text), value)).toBe(expected);
    expect(textOf(root(expected))).toBe(value);
  });

  const draft = { name: 'n', attributes: { k: '"' }, children: [{ name: 'c' }] };
  test.each([
    ['<p/>', '<p>\n  <n k="&quot;">\n    <c/>\n  </n>\n</p>'],
    ['<x:p>\n</x:p>', '<x:p>\n  <x:n k="&quot;">\n    <x:c/>\n  </x:n>\n</x:p>'],
    ['<p>\n\t<a/> <!-- a -->\n</p>', '<p>\n\t<a/> <!-- a -->\n\n\t<n k="&quot;">\n\t\t<c/>\n\t</n>\n</p>'],
    ['<p>\n <a/>\n <b\n   k="1"/>\n</p>', '<p>\n <a/>\n <b\n   k="1"/>\n <n\n   k="&quot;">\n  <c/>\n </n>\n</p>'],
  ])('a new child of %j is laid out like the file', (text, expected) => {
    expect(structure.insertChild(root(text), draft).text).toBe(expected);
  });

  test('an element moves with the comment above it, and leaves without it', () => {
    const [a, b] = root('<p>\n  <a/> <!-- after -->\n  <!-- on b -->\n  <b/>\n</p>').children;
    expect(structure.swapElements(b, a).text).toBe('<p>\n  <!-- on b -->\n  <b/> <!-- after -->\n  <a/>\n</p>');
    expect(structure.removeElement(b)).toBe('<p>\n  <a/> <!-- after -->\n  <!-- on b -->\n</p>');
  });
});

describe('a manifest', () => {
  const TEXT = 'require-bundle: a;bundle-version="[1,2)",\n b.lo\n ng;c;optional=true\nX: 1\n\nName: signed\n';
  const entries = () => mf.entriesOf(manifest(TEXT), 'Require-Bundle');

  test('is read across its line breaks, up to the blank line', () => {
    expect(entries().map((entry) => [entry.name, mf.parameterOf(entry, 'bundle-version')])).toEqual([
      ['a', '[1,2)'],
      ['b.long', undefined],
      ['c', undefined],
    ]);
    expect(mf.headerOf(manifest(TEXT), 'Name')).toBeUndefined();
  });

  test('changes in one place', () => {
    const [a, b, c] = entries();
    expect(mf.setParameter(a, 'resolution:', 'optional')).toBe(TEXT.replace(')"', ')";resolution:=optional'));
    expect(mf.setParameter(a, 'bundle-version', undefined)).toBe(TEXT.replace(';bundle-version="[1,2)"', ''));
    expect(mf.removeEntry(a)).toBe(TEXT.replace('a;bundle-version="[1,2)",\n ', ''));
    expect(mf.removeEntry(c)).toBe(TEXT.replace(';c', ''));
    expect(mf.swapEntries(c, b)).toBe(TEXT.replace('b.lo\n ng;c', 'c;b.lo\n ng'));
    expect(mf.addEntry(manifest(TEXT), 'Require-Bundle', 'd')).toBe(TEXT.replace('true', 'true,\n d'));
    expect(mf.addEntry(manifest(TEXT), 'Import-Package', 'd')).toBe(TEXT.replace('1\n\n', '1\nImport-Package: d\n\n'));
  });

  test('a typed line break cannot start a header, and a removed header leaves no twin in force', () => {
    expect(mf.setHeader(manifest('A: 1'), 'B', 'x\nC: y')).toBe('A: 1\nB: x C: y');
    expect(mf.setHeader(manifest('A: 1\nB: 2\na: 3\n'), 'A', undefined)).toBe('B: 2\n');
  });

  test.each([
    'B: 1\nno colon',
    'B: 1\nRequire-Bundle: a,',
    'B: 1\nExport-Package: a;v="1',
    'B: 1\nImport-Package: a;v=[1,2)',
  ])('%j has a fault in its second line', (text) => expect(mf.readManifest(text).fault?.line).toBe(2));
});

test('a translation changes alone, and what has no key stays as it is', () => {
  const text = '# a=comment\na = Gr\\u00FC\\\n    n\nb:2';
  const properties = readProperties(text);
  expect(['%a', '%b fallback', '%c', '%%a'].map((value) => translate(properties, value))).toEqual([
    'Grün',
    '2',
    '%c',
    '%%a',
  ]);
  expect(setTranslation(properties, 'a', 'Grün\n€')).toBe(text.replace('    n', '    n\\n\\u20ac'));
  expect(setTranslation(properties, 'c', ' x')).toBe(`${text}\nc=\\ x\n`);
});
