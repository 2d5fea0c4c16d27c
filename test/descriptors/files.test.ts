import { spawnSync } from 'node:child_process';
import fs, { readdirSync, readFileSync, rmSync, symlinkSync, truncateSync, utimesSync } from 'node:fs';
import { basename, join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listLocations, readBundle } from '../../src/kernel/bundles';
import { UnpackedArchives } from '../../src/kernel/bundles/unpacked';
import { LIMITS } from '../../src/kernel/descriptors/limits';
import { type Files, tempFolder, writeFiles } from '../support/bundles';
import { install, load, SEEDED, write } from './support';

const CLEAN = {
  'META-INF/MANIFEST.MF': 'Bundle-ManifestVersion: 2\nBundle-Name: Café €\nBundle-SymbolicName: a;\n singleton:=true\n',
  'plugin.xml': `<?xml version="1.0" encoding="UTF-8"?>\n<plugin>\n<extension-point id="p" name="%name" schema="schema/p.exsd"/>\n<extension point="p"><item text="Café €"/></extension>\n</plugin>\n`,
  'plugin.properties': 'name = Café \\\n  €\n',
  'schema/p.exsd': `<?xml version="1.0" encoding="UTF-8"?>\n<schema><element name="item"><complexType>\n<attribute name="text"/><attribute name="unit" use="default" value="é€"/></complexType></element></schema>\n`,
};

const reshape = (change: (text: string, path: string) => string | Uint8Array, rename = (path: string) => path): Files =>
  Object.fromEntries(Object.entries(CLEAN).map(([path, text]) => [rename(path), change(text, path)]));
const renamed = (rename: (path: string) => string) => reshape((text) => text, rename);
const windows1252 = (text: string) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1');
const zip = (files: Files, level: 0 | 6 = 6) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)])), {
      level,
      mtime: '2020-01-01',
    }),
  );

function expectClean(folder: string, warnings: string[] = []) {
  const { headings, bundle, resolvedOf, elementsOf } = load(folder);
  expect(headings).toEqual(warnings);
  expect(bundle('a').name).toBe('Café €');
  expect(resolvedOf('a').contribution.points).toEqual([{ id: 'a.p', label: 'Café €' }]);
  expect(elementsOf('a').map(({ attributes }) => attributes)).toEqual([{ text: 'Café €', unit: 'é€' }]);
}

function readArchive(bytes: Uint8Array) {
  return readBundle(join(writeFiles(tempFolder(), { 'a.zip': bytes }), 'a.zip'));
}

describe('a bundle gives the clean result', () => {
  test.each(
    Object.entries({
      'a byte-order mark': reshape((text) => `\ufeff${text}`),
      CRLF: reshape((text) => text.replaceAll('\n', '\r\n')),
      CR: reshape((text) => text.replaceAll('\n', '\r')),
      'UTF-16': reshape((text) => Buffer.from(`\ufeff${text}`, 'utf16le')),
      'big-endian UTF-16 without a mark': reshape((text) => Buffer.from(text, 'utf16le').swap16()),
      'declared Windows-1252': reshape((text) =>
        text.includes('UTF-8') ? windows1252(text.replace('UTF-8', 'windows-1252')) : text,
      ),
      'a stray byte in a comment': reshape((text, path) =>
        path.endsWith('.MF')
          ? text
          : Buffer.concat([Buffer.from(text), windows1252(/xml|exsd/.test(path) ? '<!-- é -->' : '#: é')]),
      ),
      'no final newline': reshape((text) => text.trimEnd()),
      'blank lines at the end': reshape((text) => `${text}\n \n\n`),
      'blank lines before the declaration': reshape((text) => text.replace('<?xml', '\n\n  <?xml')),
      'names in lower case': renamed((path) => path.toLowerCase()),
      'names in upper case': renamed((path) => path.toUpperCase()),
    }),
  )('with %s', (_, files) => {
    const folder = tempFolder();
    writeFiles(join(folder, 'мой модуль 時計'), files);
    expectClean(folder);
  });

  test.each(
    Object.entries({
      'a.jar': zip(CLEAN),
      'stored.ZIP': zip(CLEAN, 0),
      'enclosed.zip': zip({
        ...renamed((path) => `модуль/${path}`),
        '__MACOSX/модуль/._plugin.xml': 'x',
        '.DS_Store': 'x',
        'README.md': 'x',
      }),
      'launcher in front.jar': Buffer.concat([Buffer.from('#!/bin/sh\nexec java -jar "$0"\n'), zip(CLEAN)]),
      'backslashes.zip': zip(renamed((path) => path.replace('/', '\\'))),
    }),
  )('as %s', (name, bytes) => expectClean(writeFiles(tempFolder(), { [name]: bytes })));

  test('in Windows-1252, with a warning at the first guess in each file', () => {
    const folder = tempFolder();
    writeFiles(join(folder, 'a'), reshape(windows1252));
    const places = ['META-INF/MANIFEST.MF:2:17', 'plugin.xml:4:37', 'plugin.properties:1:11', 'schema/p.exsd:3:69'];
    expectClean(
      folder,
      places.map((place) => `a/${place} warning guessed-encoding`),
    );
  });

  test('through a link', () => {
    const folder = tempFolder();
    symlinkSync(writeFiles(tempFolder(), CLEAN), join(folder, 'a'), 'junction');
    expectClean(folder);
  });
});

test('what systems and editors leave in a plug-ins folder is passed over, and a missing folder is empty', () => {
  const litter = [
    '.DS_Store',
    'README.md',
    'a.zip~',
    '._a.zip',
    'a.bak/plugin.xml',
    '.git/HEAD',
    '__MACOSX/x',
    'node_modules/x/y',
  ];
  const folder = writeFiles(write({ 'com.acme.part': {} }), Object.fromEntries(litter.map((path) => [path, ''])));
  expect(listLocations(folder).map((location) => basename(location))).toEqual(['com.acme.part']);
  expect(listLocations(join(folder, 'missing'))).toEqual([]);
});

test('a malformed plugin.xml leaves its bundle resolved, with no contribution', () => {
  const { readings, resolvedOf } = install({ a: { pluginXml: '<extension-point id="p" name="P"/><oops>' } });
  expect(readings[0]!.malformed).toBe(true);
  expect(resolvedOf('a').contribution).toEqual({ points: [], extensions: [] });
});

test('no path leads out of a bundle', () => {
  const folder = write({
    a: {
      headers: { 'Bundle-Localization': '../b/plugin', 'Bundle-ClassPath': '../b' },
      pluginXml: '<extension-point id="p" name="%k" schema="../b/p.exsd"/>',
    },
    b: { files: { 'plugin.properties': 'k=secret', 'p.exsd': '<schema/>', 'C.ts': '' } },
  });
  const { bundle, analysis, resolvedOf } = load(folder);
  expect(resolvedOf('a').contribution.points[0]!.label).toBe('%k');
  expect(analysis.schemaOf('a.p')).toBeUndefined();
  expect(analysis.findClass(bundle('a'), 'C').found).toBe(false);
  for (const path of ['../b/C.ts', '..\\b\\C.ts', join(folder, 'b/C.ts')]) {
    expect([bundle('a').files.isFile(path), bundle('a').files.read(path)]).toEqual([false, undefined]);
  }
});

test('spellings of a name that differ only in Unicode form are one name', () => {
  const [typed, ofMac] = ['Größe/é.txt', 'Größe/é.txt'.normalize('NFD')];
  for (const stored of [typed, ofMac]) {
    const files = { ...CLEAN, [stored]: 'found' };
    for (const { bundle } of [readArchive(zip(files)), readBundle(writeFiles(tempFolder(), files))]) {
      const tree = bundle!.files;
      for (const asked of [typed, ofMac]) {
        const onDisk = readFileSync(join(tree.materialize(tempFolder()), tree.spell(asked)));
        expect([tree.isFile(asked), String(tree.read(asked)), String(onDisk)]).toEqual([true, 'found', 'found']);
      }
    }
  }
});

test.each([
  ['x', 'Copy of x'],
  ['x', 'x - Copy'],
  ['x_1.0.0', 'old'],
  ['tools', 'Kopie von tools'],
  ['x.zip', 'x (1).zip'],
])('%s is used, and the remedy says to remove %s', (original, copy) => {
  const files = { 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: x\n' };
  const folder = tempFolder();
  for (const name of [original, copy]) {
    if (name.endsWith('.zip')) writeFiles(folder, { [name]: zip(files) });
    else writeFiles(join(folder, name), files);
  }
  const { running, problems } = load(folder);
  expect(running).toEqual([original]);
  expect(problems).toMatchObject([{ remedy: expect.stringContaining(`Remove ${join(folder, copy)},`) }]);
});

describe('an archive', () => {
  test('has its names in CP437, unless it also gives them in Unicode', () => {
    const cp866 = Buffer.from([0xa4, 0xae, 0xac]);
    const unicode = Buffer.from('\x01....дом');
    unicode.writeUInt32LE(crc32(cp866), 1);
    const bytes = zipSync({
      'META-INF/MANIFEST.MF': Buffer.from(CLEAN['META-INF/MANIFEST.MF']),
      GrXXe: Buffer.from('1'),
      YYY: [Buffer.from('2'), { extra: { 0x7075: unicode } }],
    });
    const latin1 = Buffer.from(bytes).toString('latin1');
    const patched = latin1.replaceAll('GrXXe', 'Gr\x94\xe1e').replaceAll('YYY', cp866.toString('latin1'));
    const { files } = readArchive(Buffer.from(patched, 'latin1')).bundle!;
    expect(['Größe', 'дом'].map((name) => String(files.read(name)))).toEqual(['1', '2']);
  });

  test('that is cut short is not taken for another that it holds', () => {
    const whole = zip({ 'lib/inner.jar': zip(CLEAN), ...CLEAN }, 0);
    expect(readArchive(whole.subarray(0, whole.length - 100)).problems).toMatchObject([{ code: 'malformed-archive' }]);
  });

  test('stays unpacked while anyone runs from it, and for a month after its last use', () => {
    const cache = tempFolder();
    const { files } = readArchive(zip(CLEAN)).bundle!;
    const running = new UnpackedArchives(cache);
    const root = running.rootOf(files);
    const age = () => utimesSync(root, 0, 0);
    age();
    new UnpackedArchives(cache).release();
    running.release();
    new UnpackedArchives(cache).release();
    expect(readdirSync(cache)).toEqual([basename(root)]);
    age();
    writeFiles(cache, { [`in-use-${spawnSync(process.execPath, ['-v']).pid}-killed`]: '' });
    new UnpackedArchives(cache).release();
    expect(readdirSync(cache)).toEqual([]);
  });

  test('is checked again while it runs only if the file that is asked for has gone', () => {
    const { files } = readArchive(zip({ ...CLEAN, 'main/A.ts': 'code' })).bundle!;
    const running = new UnpackedArchives(tempFolder());
    const root = running.rootOf(files);
    rmSync(join(root, 'main/A.ts'));
    expect(readdirSync(join(running.rootOf(files, 'plugin.xml'), 'main'))).toEqual([]);
    expect(readdirSync(join(running.rootOf(files, 'main/A.ts'), 'main'))).toEqual(['A.ts']);
  });

  test('is unpacked once for each content, and again if that copy is damaged', () => {
    const cache = tempFolder();
    const bytes = zip({ ...CLEAN, 'main/A.ts': 'code' });
    const { files } = readArchive(bytes).bundle!;
    rmSync(join(files.materialize(cache), 'main/A.ts'));
    expect(readFileSync(join(readArchive(bytes).bundle!.files.materialize(cache), 'main/A.ts'), 'utf8')).toBe('code');
    expect(readdirSync(cache)).toHaveLength(1);
  });

  test.each([
    ['its own code', 'main/A.ts', false],
    ['its own code, with its date kept', 'main/A.ts', true],
    ['a library', 'node_modules/a/index.js', false],
  ])('is unpacked again if bytes of %s have changed in place', (_what, path, keepsDate) => {
    const cache = tempFolder();
    const { files } = readArchive(zip({ ...CLEAN, [path]: 'code' })).bundle!;
    const file = join(files.materialize(cache), path);
    const { atime, mtime } = fs.statSync(file);
    fs.writeFileSync(file, 'c\0\0e');
    if (keepsDate) utimesSync(file, atime, mtime);
    expect(readFileSync(join(files.materialize(cache), path), 'utf8')).toBe('code');
  });

  test.each(['holds it', 'is empty'])('runs although a cache that %s cannot be written', (state) => {
    const cache = fs.realpathSync(tempFolder());
    const { files } = readArchive(zip({ ...CLEAN, 'main/A.ts': 'code' })).bundle!;
    if (state === 'holds it') files.materialize(cache);
    // Permissions would not stop root.
    for (const method of ['writeFileSync', 'mkdtempSync'] as const) {
      const real = fs[method] as (...args: unknown[]) => never;
      const spy = vi.spyOn(fs, method).mockImplementation((path: unknown, ...rest: unknown[]) => {
        if (String(path).startsWith(cache)) throw Object.assign(new Error('Read-only'), { code: 'EROFS' });
        return real(path, ...rest);
      });
      onTestFinished(() => spy.mockRestore());
    }
    const root = new UnpackedArchives(cache).rootOf(files);
    expect(readFileSync(join(root, 'main/A.ts'), 'utf8')).toBe('code');
    expect(root.startsWith(cache)).toBe(state === 'holds it');
    rmSync(root, { recursive: true });
  });

  test.each(['../x', 'a/../../x', '/etc/x', '..\\x', 'C:/x'])('is refused for the entry %s', (name) => {
    const { bundle, problems } = readArchive(zip({ ...CLEAN, [name]: '' }));
    expect(bundle).toBeUndefined();
    expect(problems).toMatchObject([{ code: 'malformed-archive', message: expect.stringContaining('leads outside') }]);
  });

  test('is never misread, whichever byte is damaged', () => {
    const good = zip({ 'META-INF/MANIFEST.MF': CLEAN['META-INF/MANIFEST.MF'] }, 0);
    fc.assert(
      fc.property(fc.nat(good.length - 1), fc.nat(255), (at, byte) => {
        const { bundle, problems } = readArchive(Buffer.from(good).fill(byte, at, at + 1));
        if (problems.length === 0) expect(bundle?.name).toBe('Café €');
        else expect(bundle).toBeUndefined();
      }),
      SEEDED,
    );
  });
});

describe('the limit is enforced for', () => {
  const expectLimit = (problems: readonly unknown[], text: string) =>
    expect(problems).toMatchObject([{ code: 'limit-exceeded', message: expect.stringContaining(text) }]);

  test.each(Object.keys(CLEAN))('the size of %s', (path) => {
    const location = writeFiles(tempFolder(), CLEAN);
    truncateSync(join(location, path), 2 ** 32);
    expectLimit(readBundle(location).problems, '8 MiB');
  });

  test('the size of a descriptor in an archive', () => {
    expectLimit(
      readArchive(zip({ ...CLEAN, 'plugin.xml': new Uint8Array(LIMITS.descriptorBytes + 1) }, 0)).problems,
      '8 MiB',
    );
  });

  test('nesting, and not before', () => {
    const nested = (depth: number) =>
      install({
        a: { pluginXml: `<extension point="p">${'<x>'.repeat(depth - 2)}${'</x>'.repeat(depth - 2)}</extension>` },
      }).readings[0]!.problems;
    expect(nested(LIMITS.nestingDepth)).toEqual([]);
    expectLimit(nested(LIMITS.nestingDepth + 1), '200 levels');
  });

  test('elements', () => {
    expectLimit(install({ a: { pluginXml: '<x/>'.repeat(LIMITS.elements) } }).problems, '250000 elements');
  });

  test('attributes', () => {
    const attributes = Array.from({ length: LIMITS.attributes + 1 }, (_, index) => `a${index}=""`);
    expectLimit(install({ a: { pluginXml: `<x ${attributes.join(' ')}/>` } }).problems, '1000 attributes');
  });

  test('entities that multiply', () => {
    const entities = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);
    const pluginXml = `<!DOCTYPE plugin [<!ENTITY e0 "">${entities.join('')}]><plugin a="&e12;"/>`;
    expectLimit(install({ a: { pluginXml } }).problems, 'Entities expand');
  });

  test("an archive's unpacked size and its entries, by its directory alone", () => {
    const large = zip(CLEAN);
    large.writeUInt32LE(LIMITS.archiveBytes, large.lastIndexOf('PK\x01\x02') + 24);
    expectLimit(readArchive(large).problems, '512 MiB');
    const many = zip(CLEAN);
    many.writeUInt16LE(LIMITS.archiveEntries + 1, many.length - 12);
    expectLimit(readArchive(many).problems, '50001 entries');
  });
});

test('a fault in a file of a language pack is a problem while that language is in use', () => {
  const language = '<language locale="fr" name="Français" folder="t"/>';
  const folder = write({
    french: {
      pluginXml: `<extension point="penumbra.workbench.languages">${language}</extension>`,
      files: { 't/a_fr.properties': windows1252('name=Café') },
    },
  });
  const codesIn = (locale: string) => readBundle(join(folder, 'french'), { locale }).problems.map(({ code }) => code);
  expect([codesIn('fr-CA'), codesIn('de')]).toEqual([['guessed-encoding'], []]);
});
