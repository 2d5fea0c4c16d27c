import { xml } from '@codemirror/lang-xml';
import { EditorState, Text } from '@codemirror/state';
import { expect, test } from 'vitest';
import { fitOf } from '../../platform/penumbra.editor.text/common/declarations';
import { manifestSpotAt } from '../../platform/penumbra.editor.text/renderer/assist/manifest-spot';
import { xmlSpotAt } from '../../platform/penumbra.editor.text/renderer/assist/xml-spot';
import { indentationOf } from '../../platform/penumbra.editor.text/renderer/indentation';
import { findPlaces } from '../../platform/penumbra.widgets/renderer/places';
import { editorsFor } from '../../src/renderer/model/editors/choice';

test.each([
  ['/p/a/plugin.xml:5:3 error missing-attribute', ['/p/a/plugin.xml 5 3']],
  ['    at Job.run (/Users/me/Application Support/a/Job.ts:3:11)', ['/Users/me/Application Support/a/Job.ts 3 11']],
  ['    at C:\\Program Files (x86)\\p\\a.ts:1:2', ['C:\\Program Files (x86)\\p\\a.ts 1 2']],
  ['    at f (/p (1)/a.ts:1:2)', ['/p (1)/a.ts 1 2']],
  ['at file:///p/a.mjs:7:1', ['file:///p/a.mjs 7 1']],
  ['see main/a.ts:4, and MANIFEST.MF:2.', ['main/a.ts 4 1', 'MANIFEST.MF 2 1']],
  ['/bin/lint: src/größe.ts:9: too long', ['src/größe.ts 9 1']],
  ['copied /p/a.txt to b/c.txt:2', ['b/c.txt 2 1']],
  ['/a.ts:1 /b.ts:2', ['/a.ts 1 1', '/b.ts 2 1']],
  ['12:30:45 example.com:80 127.0.0.1:8080 v1.2:3 a.ts:0', []],
  ['https://example.com/a.js:1:2 node:internal/timers:5:1 penumbra://app/a.js:1:1', []],
])('the places in %s are found', (line, expected) => {
  const places = findPlaces(line);
  expect(places.map(({ file, line: number, column }) => `${file} ${number} ${column}`)).toEqual(expected);
  for (const { from, to, file, line: number } of places) expect(line.slice(from, to)).toContain(`${file}:${number}`);
});

test.each([
  ['<a><b><|\n</b></a>', 'element a/b ""'],
  ['<a><b><c|d x="1"/></b></a>', 'element a/b "cd"'],
  ['<a><b>\n  <c|\n  <c/>\n</b></a>', 'element a/b "c"'],
  ['<a><b/>|</a>', 'content a ""'],
  ['<a><b></b>|</a>', 'content a ""'],
  ['<a><b>|</b></a>', 'content a/b ""'],
  ['<a><b>c|', 'content a/b "c"'],
  ['<a><b |/></a>', 'attribute a b ""'],
  ['<a><b x="1" y|\n</a>', 'attribute a b "y"'],
  ['<a><b x="1" |\n</a>', 'attribute a b ""'],
  ['<a><b x="p.|q r"/></a>', 'value a b x "p.q r"'],
  ["<a><b x='|'/></a>", 'value a b x ""'],
  ['<a><b x="p|/>\n<b x="q"/></a>', 'value a b x "p"'],
  ['<a><b x="1"|/></a>', undefined],
  ['<a><!-- <| --></a>', undefined],
  ['<a></|', undefined],
  ['<?xml v|?><a/>', undefined],
])('the cursor in %j is at: %s', (marked, expected) => {
  const state = EditorState.create({ doc: marked.replace('|', ''), extensions: xml() });
  const spot: any = xmlSpotAt(state, marked.indexOf('|'));
  const parts = spot && [spot.kind, spot.ancestors.map(({ name }) => name).join('/'), spot.tag?.name, spot.attribute];
  expect(parts && `${parts.filter(Boolean).join(' ')} "${state.sliceDoc(spot.from, spot.to)}"`).toBe(expected);
});

test.each([
  ['A: 1\nRe|', { kind: 'header', word: 'Re', others: ['A'], furnished: false }],
  ['Re|q: a', { kind: 'header', word: 'Req', others: [], furnished: true }],
  ['R:a|', { kind: 'entry', header: 'R', word: 'a' }],
  ['R: a;v="[1,2)",\n b.|c;x:=y,\n d\nS: e', { kind: 'entry', header: 'R', word: 'b.c', others: ['a', 'd'] }],
  ['R: a,\n b;v="1";|', { kind: 'parameter', entry: 'b', word: '', others: ['v'] }],
  ['R: a;v|="[1,2)",b', { kind: 'parameter', entry: 'a', word: 'v="[1,2)"', others: [] }],
  ['R: a;v="[1,|2)"', undefined],
])('the cursor in the manifest %j is placed', (marked, expected) => {
  const text = Text.of(marked.replace('|', '').split('\n'));
  const spot = manifestSpotAt(text, marked.indexOf('|'));
  expect(spot && { ...spot, word: text.sliceString(spot.from, spot.to) }).toEqual(
    expected && expect.objectContaining(expected),
  );
});

test('new lines are indented as the file is', () => {
  expect(indentationOf('a\n\tb\n\t\tc')).toBe('\t');
  expect(indentationOf('/**\n * a\n */\n<a>\n   <b\n         c="d">\n      <e/>\n</a>\n<f>\n   <g/>')).toBe('   ');
  expect(indentationOf('A: b,\n c')).toBe('  ');
});

test.each([
  ['api.d.ts', ['long', 'short']],
  ['API.TS', ['whole', 'short']],
  ['.ts', ['short']],
  ['charts', []],
  ['Dockerfile', ['whole']],
])('languages and editors are ranked alike for %s', (name, expected) => {
  const declared = [
    { id: 'short', extensions: 'mts, TS' },
    { id: 'long', extensions: '*.d.ts' },
    { id: 'whole', filenames: 'api.ts,dockerfile' },
  ].map((attributes) => ({ attributes }));
  const languages = declared.filter((one) => fitOf(one, name) > 0).sort((a, b) => fitOf(b, name) - fitOf(a, name));
  const editors = editorsFor(new Map(declared.map((one) => [one.attributes.id, one])) as never, name);
  for (const ranked of [languages, editors]) expect(ranked.map(({ attributes }) => attributes.id)).toEqual(expected);
});
