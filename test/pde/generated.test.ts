/** On generated files, a change through the forms' models touches one value, and the kernel reads what was typed. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as mf from '../../platform/penumbra.pde/common/text/manifest';
import { readProperties, setTranslation } from '../../platform/penumbra.pde/common/text/properties';
import { everyElement, findAgain, readXml } from '../../platform/penumbra.pde/common/text/xml';
import { insertChild, removeElement } from '../../platform/penumbra.pde/common/text/xml-structure';
import { setAttribute, setText, textOf } from '../../platform/penumbra.pde/common/text/xml-values';
import { parseClauses } from '../../src/kernel/descriptors/clauses';
import { readHeaders } from '../../src/kernel/descriptors/headers';
import { parseProperties } from '../../src/kernel/descriptors/properties';
import { parseXml } from '../../src/kernel/descriptors/xml';

const RUNS = { seed: 15, numRuns: 300 };
const of = fc.constantFrom;
const joined = (part, maxLength = 6) => fc.array(part, { maxLength }).map((parts) => parts.join(''));
const typed = joined(of(...'ab "\'&<>\n\t\\%=:;,#ü😀', ']]>', '&amp;', '<!--', '$&'), 8);

/** Each value is generated between these two marks, so the test knows its place without asking the model. */
const [OPEN, CLOSE] = ['\ue000', '\ue001'];
const marked = (value) => value.map((text) => OPEN + text + CLOSE);
const unmarked = (text) => text.replace(/[\ue000\ue001]/g, '');

function pickValue(file, choice) {
  const values = [...file.matchAll(/\ue000[^\ue001]*\ue001/g)];
  const index = choice % values.length;
  const { 0: value, index: at } = values[index];
  return { index, before: unmarked(file.slice(0, at)), after: unmarked(file.slice(at + value.length)) };
}

function expectOnlyBetween(text, { before, after }) {
  expect(text.length).toBeGreaterThanOrEqual(before.length + after.length);
  expect([text.slice(0, before.length), text.slice(text.length - after.length)]).toEqual([before, after]);
}

const gap = of(' ', '\n      ', '\t');
const written = joined(of('a', '%key', ' ', '\n', '>', '&amp;', '&#x41;', '&quot;', 'é', '😀', '/>'));
const attribute = (name) =>
  fc
    .tuple(gap, of('=', ' = '), of('"', "'"), marked(written))
    .map(([g, is, q, value]) => g + name + is + q + value + q);
const filler = joined(
  of('\n', '  ', '\n\t', '<!-- <a id="x"/> -->', '<?pi id="x"?>', 'text', '<![CDATA[<b id="x">]]>'),
  3,
);
const element = fc.memo((depth) =>
  fc
    .tuple(
      of('extension', 'view', 'x.unknown'),
      fc
        .shuffledSubarray(['id', 'class', 'name'], { minLength: 1 })
        .chain((names) => fc.tuple(...names.map(attribute))),
      depth > 1 ? fc.option(joined(fc.oneof(filler, element(depth - 1)), 4)) : of(null, ''),
    )
    .map(([name, pairs, inside]) => `<${name}${pairs.join('')}${inside === null ? ' />' : `>${inside}</${name}>`}`),
);
const xmlFile = fc
  .tuple(of('', '\n', '<?xml version="1.0"?>\n<?eclipse version="3.4"?>\n<!-- © -->\n'), element(4), of('', '\n'))
  .map((parts) => parts.join(''));

const flatten = (one) => [one, ...one.children.flatMap(flatten)];
const kernelElements = (text) => flatten(parseXml(Buffer.from(text)).root);
const kernelValues = (text) => kernelElements(text).flatMap(({ attributes }) => Object.values(attributes));

test('an attribute of an XML file', () => {
  const property = fc.property(xmlFile, fc.nat(), typed, (file, choice, value) => {
    const [text, place] = [unmarked(file), pickValue(file, choice)];
    const all = everyElement(readXml(text).model).flatMap((one) => [...one.attributes].map((pair) => [one, ...pair]));
    const [owner, name, old] = all[place.index];
    expect(setAttribute(owner, name, old.value)).toBe(text);
    const changed = setAttribute(owner, name, value);
    expectOnlyBetween(changed, place);
    expect(kernelValues(changed)).toEqual(kernelValues(text).with(place.index, value));
  });
  fc.assert(property, RUNS);
});

test('the text and the children of an element', () => {
  const property = fc.property(xmlFile.map(unmarked), fc.nat(), typed, (text, choice, value) => {
    const all = everyElement(readXml(text).model);
    const owner = all[choice % all.length];
    const comments = (source) => source.match(/<!-- (<a id="x"\/>|©) -->/g);

    const reworded = setText(owner, value);
    expect(textOf(findAgain(owner, reworded))).toBe(value.trim());
    expect([kernelValues(reworded), comments(reworded)]).toEqual([kernelValues(text), comments(text)]);

    const index = choice % (owner.children.length + 1);
    const grown = insertChild(owner, { name: 'new', attributes: { value }, text: value }, index);
    const added = kernelElements(grown.text)[all.indexOf(owner)].children[index];
    expect([added.attributes.value, added.value?.trim() ?? '']).toEqual([value, value.trim()]);
    const shrunk = removeElement(findAgain(grown, grown.text));
    expect([kernelValues(shrunk), comments(shrunk)]).toEqual([kernelValues(text), comments(text)]);
  });
  fc.assert(property, RUNS);
});

const wrap = of('', '', '\n ');
const parameter = (key) =>
  fc
    .tuple(wrap, marked(of('1.0', 'optional', '"[1.0,2.0)"', '"a;\n b"', '"\\"q\\""', 'wrap\n ped')))
    .map(([broken, value]) => `;${broken}${key}=${value}`);
const clause = fc
  .tuple(
    of('com.acme', 'com.ac\n me.ü', 'a;b'),
    fc
      .shuffledSubarray(['version', 'resolution:', 'x-own'], { minLength: 1 })
      .chain((keys) => fc.tuple(...keys.map(parameter))),
  )
  .map(([name, parameters]) => name + parameters.join(''));
const manifestFile = fc
  .tuple(
    of('', 'Bundle-Name: %name\nX-Unknown: a,"\n b\n'),
    of('Require-Bundle: ', 'require-bundle:', 'Require-Bundle: \n '),
    fc.array(clause, { minLength: 1, maxLength: 4 }),
    of(',', ', ', ',\n '),
    of('', '\n', '\nBundle-Vendor: Acme\n\nName: a\nRequire-Bundle: no\n'),
  )
  .map(([head, name, clauses, comma, tail]) => head + name + clauses.join(comma) + tail);

function kernelParameters(text) {
  const header = readHeaders(Buffer.from(text)).headers.find(({ name }) => /require/i.test(name));
  return parseClauses(header).map(({ attributes, directives }) =>
    Object.fromEntries([...attributes, ...[...directives].map(([key, value]) => [`${key}:`, value])]),
  );
}

test('a parameter of a manifest', () => {
  const property = fc.property(manifestFile, fc.nat(), typed, (file, choice, value) => {
    const [text, place] = [unmarked(file), pickValue(file, choice)];
    const manifest = mf.readManifest(text).model;
    const entries = mf.entriesOf(manifest, 'Require-Bundle').filter(({ name }) => name !== 'b');
    const [entry, key] = entries.flatMap((one) => [...one.clause.parameters.keys()].map((k) => [one, k]))[place.index];
    expect(mf.setParameter(entry, key, mf.parameterOf(entry, key))).toBe(text);
    const changed = mf.setParameter(entry, key, value);
    expectOnlyBetween(changed, place);
    const expected = kernelParameters(text);
    expected[entries.indexOf(entry)][key] = value.replace(/\n+/g, ' ').trim();
    expect(kernelParameters(changed)).toEqual(expected);

    const grown = mf.readManifest(mf.addEntry(manifest, 'Require-Bundle', 'new')).model;
    expect(mf.removeEntry(mf.entriesOf(grown, 'Require-Bundle').at(-1))).toBe(text);
  });
  fc.assert(property, RUNS);
});

const translation = marked(joined(of('a', 'b c', '\\u00e9', '\\n', '\\\\', 'x\\\n   y', 'ü', 'z=')));
const propertiesFile = fc
  .array(fc.tuple(of('', '# k0=no\\\n', '\n', '  '), of('=', ' = ', ':', ' '), translation), { minLength: 1 })
  .map((lines) => lines.map(([above, is, value], index) => `${above}k${index}${is}${value}`).join('\n'));

test('the translation of a key', () => {
  const property = fc.property(propertiesFile, fc.nat(), typed, (file, choice, value) => {
    const [text, place] = [unmarked(file), pickValue(file, choice)];
    const changed = setTranslation(readProperties(text), `k${place.index}`, value);
    expectOnlyBetween(changed, place);
    const expected = new Map(parseProperties(Buffer.from(text), [])).set(`k${place.index}`, value);
    expect(parseProperties(Buffer.from(changed), [])).toEqual(expected);
  });
  fc.assert(property, RUNS);
});
