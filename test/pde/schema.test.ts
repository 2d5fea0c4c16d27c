import { expect, test } from 'vitest';
import { childrenAllowed, draftOf } from '../../platform/penumbra.pde/common/extensions';
import * as schema from '../../platform/penumbra.pde/common/schema';
import { everyElement, readXml, valueOf } from '../../platform/penumbra.pde/common/text/xml';
import { parseSchemaFile } from '../../src/kernel/schema/parse';
import { describeSchema } from '../../src/kernel/schema/describe';

const find = (text, name) =>
  everyElement(readXml(text).model).findLast((one) => valueOf(one, 'name') === name || one.name === name);

/** What the kernel makes of a schema. It must find no fault in it. */
function understood(text) {
  const faults = [];
  const { documentation, elements } = parseSchemaFile(Buffer.from(text), faults, 'a.exsd');
  expect(faults).toEqual([]);
  return describeSchema({ documentation, elements: new Map(elements.map((one) => [one.name, one])) });
}

const EMPTY = schema.writeSchema('a', 'shapes', 'R&D "shapes"');
const WITH_SHAPE = schema.addElement(readXml(EMPTY).model, 'shape', find(EMPTY, 'sequence')).text;
const START = schema.addPart(find(WITH_SHAPE, 'shape'), {
  name: 'attribute',
  attributes: { name: 'x', type: 'string' },
}).text;

const change = (...steps) => steps.reduce((text, step) => step(find(text, 'x')), START);
const attributeIn = (text) => understood(text).elements[1].attributes[0];

test('the kernel reads an attribute as the forms set it', () => {
  const asClass = change(
    (x) => schema.setDocumentation(x, 'One & two'),
    (x) => schema.setType(x, 'java'),
    (x) => schema.setBases(x, '', 'a.Shape'),
    (x) => schema.setUse(x, 'required'),
  );
  expect(attributeIn(asClass)).toMatchObject({
    type: 'class',
    basedOn: ':a.Shape',
    required: true,
    description: 'One & two',
  });
  expect(attributeIn(schema.setType(find(asClass, 'x'), 'boolean'))).toMatchObject({
    type: 'boolean',
    basedOn: undefined,
  });

  for (const values of [['a'], ['b', 'a', 'c'], ['a', 'b', 'c', 'd'], ['c', 'x', 'a'], ['"']]) {
    const text = change(
      (x) => schema.setValues(x, ['a', 'b', 'c']),
      (x) => schema.setValues(x, values),
    );
    expect(attributeIn(text).values).toEqual(values);
  }
});

test.each([
  [(x) => schema.setType(x, 'resource'), (x) => schema.setType(x, 'string')],
  [(x) => schema.setUse(x, 'default'), (x) => schema.setUse(x, 'optional')],
  [(x) => schema.setMeta(x, 'unique', 'true'), (x) => schema.setMeta(x, 'unique', undefined)],
  [(x) => schema.setValues(x, ['a', 'b']), (x) => schema.setValues(x, [])],
])('a setting that is taken back leaves nothing behind (%#)', (there, back) => {
  expect(change(there)).not.toBe(START);
  expect(change(there, back)).toBe(START);
});

test('references follow an element that is renamed or removed', () => {
  const names = (text) => understood(text).elements.map(({ name, children }) => [name, ...children].join(' '));
  expect(names(schema.rename(find(START, 'shape'), 'form'))).toEqual(['extension form', 'form']);
  expect(names(schema.removePart(find(START, 'shape')))).toEqual(['extension']);
});

test('a section of the documentation is not taken for the description', () => {
  const text = schema.setDocumentation(readXml(START).model, '1.2', 'since');
  expect([schema.documentationOf(readXml(text).model, 'since'), understood(text).description]).toEqual([
    '1.2',
    'R&D "shapes"',
  ]);
});

test('a new extension has what the schema requires, and a full element takes no more', () => {
  const required = change((x) => schema.setUse(x, 'required')).replace('name="x"', 'name="id"');
  const info = understood(required.replace('maxOccurs="unbounded"', 'maxOccurs="2"'));
  expect(draftOf(info, 'extension', { bundleId: 'b', source: 'id="b.shape1"' }).children).toEqual([
    { name: 'shape', attributes: { id: 'b.shape2' }, children: [] },
  ]);
  const allowed = (inside) => childrenAllowed(readXml(`<extension>${inside}</extension>`).model, info.elements[0]);
  expect([allowed('<shape/>'), allowed('<shape/><shape/>')]).toEqual([['shape'], []]);
});
