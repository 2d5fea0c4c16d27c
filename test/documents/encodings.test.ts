import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { ENCODINGS, findDeclaration } from '../../src/protocol/encodings';
import { tempFolder } from '../support/bundles';
import { startServices } from './support';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const latin = (text: string) => Buffer.from(text, 'latin1');

function fileOf(bytes: Buffer) {
  const path = join(tempFolder(), 'file');
  fs.writeFileSync(path, bytes);
  return path;
}

const load = (bytes: Buffer, content = 'text') => startServices().loadDocument(fileOf(bytes), content);

async function resave(bytes: Buffer, change: (text: string) => string, services = startServices()) {
  const path = fileOf(bytes);
  await services.save(path, change((await services.loadDocument(path, 'text')).text));
  return fs.readFileSync(path);
}

test.each([
  ['UTF-8', (text: string) => Buffer.from(text)],
  ['UTF-8 with a mark', (text: string) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE with a mark', (text: string) => utf16(`\ufeff${text}`)],
  ['UTF-16BE with a mark', (text: string) => utf16(`\ufeff${text}`).swap16()],
  ['UTF-16LE without one', utf16],
  ['Windows-1252', (text: string) => latin(text.replaceAll('€', '\x80'))],
])('a file in %s keeps its form, whatever its lines end in', async (_name, spell) => {
  for (const end of ['\n', '\r\n', '\r']) {
    const bytes = spell(`café${end}two${end}`);
    expect((await load(bytes)).text).toBe('café\ntwo\n');
    expect(await resave(bytes, (text) => `${text}5 €\nmore`)).toEqual(spell(`café${end}two${end}5 €${end}more`));
  }
});

test.each([
  ['shift_jis', '名前,住所\n山田太郎,東京都\n'],
  ['shift_jis', 'こんにちは'],
  ['euc-jp', '名前,住所\nこれは日本語のテキストです'],
  ['gb18030', '姓名,地址\n张三,北京市海淀区\n'],
  ['big5', '姓名,地址\n張三,台北市中正區\n'],
  ['euc-kr', '이름,주소\n홍길동,서울특별시\n'],
  ['windows-1251', 'Имя,Адрес\nИван Петров,Москва\n'],
  ['koi8-r', 'Это простой текст на русском языке'],
  ['windows-1250', 'Příliš žluťoučký kůň úpěl ďábelské ódy, a to je na něm to nejlepší'],
  ['windows-1252', 'name,city\nJosé,São Paulo\nBjørn,Tromsø\n'],
  ['windows-1252', 'Größe;Straße;Müller'],
  ['windows-1252', 'It’s “fine” – he’s ok'],
])('a text in %s is recognised, marked as a guess, and saved in it', async (encoding, text) => {
  const bytes = iconv.encode(text, encoding);
  expect(await load(bytes)).toMatchObject({ text, form: { encoding, guessed: true } });
  expect(await resave(bytes, (read) => read + read)).toEqual(Buffer.concat([bytes, bytes]));
});

test.each([
  ['<?xml version="1.0" encoding="ISO-8859-1"?>', 'latin1', 'é'],
  ["<?xml version='1.0' encoding='Shift_JIS'?>", 'shift_jis', '山'],
  ['<?xml version="1.0" encoding="ISO-8859-13"?>', 'iso-8859-13', 'ā'],
  ['<!doctype html>\n<!-- <meta charset="big5"> -->\n<meta charset=windows-1251>', 'windows-1251', 'я'],
  ['<meta http-equiv="Content-Type" content="text/html; charset=EUC-KR">', 'euc-kr', '한'],
  ['@charset "iso-8859-15";', 'iso-8859-15', '€'],
  ['#!/usr/bin/python\n# -*- coding: koi8-r -*-\n', 'koi8-r', 'я'],
])('a file that begins with %j is read and written in %s', async (head, encoding, letter) => {
  const bytes = iconv.encode(head + letter, encoding);
  expect(await resave(latin(head), (text) => text + letter)).toEqual(bytes);
  const { text, form } = await load(bytes);
  expect([text, form]).toEqual([head + letter, { encoding, bom: false, newline: '\n' }]);
  await expect(resave(bytes, (read) => `${read}😀`)).rejects.toThrow('cannot hold');
});

test('a declaration that the user changes is followed, unless the text was read on a guess', async () => {
  const declaring = (name: string) => `<?xml version="1.0" encoding="${name}"?>é`;
  expect(await resave(Buffer.from(declaring('UTF-8')), () => declaring('latin1'))).toEqual(latin(declaring('latin1')));
  expect(await resave(latin(declaring('latin1')), () => declaring('UTF-8'))).toEqual(Buffer.from(declaring('UTF-8')));
  await expect(resave(latin('é'), () => declaring('UTF-8'))).rejects.toThrow('on a guess');
  await expect(resave(latin('a'), () => declaring('EBCDIC'))).rejects.toThrow('cannot be written');
  await expect(resave(latin(declaring('ISO-2022-JP').slice(0, -1)), (text) => `${text}山`)).rejects.toThrow(
    'cannot hold',
  );
});

test('prose is no declaration, and a long run of comments does not stall the search for one', async () => {
  expect(await resave(latin('# Encoding: notes\n'), (text) => `${text}é`)).toEqual(Buffer.from('# Encoding: notes\né'));
  expect(findDeclaration(`<a>${'<!---->'.repeat(200)}`)).toBeUndefined();
});

test('whatever was saved in any encoding is read back by the next launch, even after a rename', async () => {
  const first = startServices();
  const folder = tempFolder();
  const wanted = new Map<string, string>();
  for (const encoding of ENCODINGS.keys()) {
    const text = [...'山éяλאا한ก']
      .filter((each) => iconv.decode(iconv.encode(each, encoding), encoding) === each)
      .join('');
    const path = join(folder, encoding);
    await first.storeDocument(path, { text, form: { encoding, bom: false, newline: '\n' } }, { overwrite: false });
    wanted.set(path, text);
  }
  await first.save(join(folder, 'nul'), 'a\0b');
  wanted.set(join(folder, 'nul'), 'a\0b');
  fs.copyFileSync(join(folder, 'koi8-r'), join(folder, 'renamed'));
  wanted.set(join(folder, 'renamed'), 'я');
  const second = startServices(first.dataFolder);
  for (const [path, text] of wanted)
    expect([path, (await second.loadDocument(path, 'text')).text]).toEqual([path, text]);
});

test('an encoding that the user chose still holds after another program has added to the file', async () => {
  const path = fileOf(latin('\xe9'));
  const { loadDocument } = startServices();
  await loadDocument(path, 'text', 'windows-1251');
  fs.appendFileSync(path, latin('\xff'));
  expect(await loadDocument(path, 'text')).toMatchObject({ text: 'йя' });
  fs.writeFileSync(path, 'é');
  expect(await loadDocument(path, 'text')).toMatchObject({ text: 'é' });
});

test('in a file of mixed line endings, each line keeps its own', async () => {
  const bytes = latin('a\r\nb\nc\r\nd\ne\r\n');
  expect(await resave(bytes, (text) => text.replace('b', 'B'))).toEqual(latin('a\r\nB\nc\r\nd\ne\r\n'));
  const longer = await resave(bytes, (text) => `new\n${text.replace('e', 'E')}`);
  expect(longer).toEqual(latin('new\r\na\r\nb\nc\r\nd\nE\r\n'));
});

test('stray bytes in a UTF-8 file stay as they are', async () => {
  for (const mark of ['', '\ufeff']) {
    const around = (last: string) =>
      Buffer.concat([Buffer.from(`${mark}äöü\n`), latin('caf\xe9\n'), Buffer.from(last)]);
    expect(await resave(around('x'), (text) => `${text}ß`)).toEqual(around('xß'));
  }
});

test('any text file is saved as it was, and with a change reads back as it was typed', async () => {
  const piece = fc.constantFrom(
    'a',
    'b',
    '\n',
    '\r',
    '\r\n',
    '\xe9',
    '\xc3\xa9',
    '\x80',
    '\x96\xbc',
    '\x87\x90',
    '\xff',
  );
  const typed = fc.string({ unit: fc.constantFrom('a', 'x', '\n'), maxLength: 4 });
  const services = startServices();
  await fc.assert(
    fc.asyncProperty(
      fc.array(piece, { maxLength: 30 }),
      fc.nat(30),
      fc.nat(3),
      typed,
      async (pieces, at, count, insert) => {
        const bytes = latin(pieces.join(''));
        expect(await resave(bytes, (text) => text, services)).toEqual(bytes);
        const ascii = latin(pieces.filter((each) => each < '\x80').join(''));
        const change = (text: string) => text.slice(0, at) + insert + text.slice(at + count);
        expect((await load(await resave(ascii, change))).text).toBe(change((await load(ascii)).text));
      },
    ),
    { seed: 14, numRuns: 150 },
  );
});

test('a character that the encoding lacks is refused with its line', async () => {
  await expect(resave(latin('caf\xe9\n'), (text) => `${text}日本`)).rejects.toThrow(/line 2 has "日".*Windows-1252/);
  await expect(resave(Buffer.from('a'), (text) => `${text}\ud83d`)).rejects.toThrow('half of a surrogate pair');
});

test("a provider's string stays that string, whatever it declares", async () => {
  const written: string[] = [];
  const head = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  const provider = { read: () => head, write: (_uri: string, text: string) => void written.push(text) };
  const element = { attributes: { scheme: 'db' }, createExecutableExtension: async () => provider };
  await startServices(tempFolder(), [element]).save('db:a.xml', `${head}é山`);
  expect(written).toEqual([`${head}é山`]);
});

test('binary data is no text, and passes unchanged as bytes', async () => {
  const all = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  for (const bytes of [all, latin('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'), Buffer.alloc(64), utf16('\x01\x02\x03\x04\x05')]) {
    await expect(load(bytes)).rejects.toThrow('binary');
    const copy = join(tempFolder(), 'copy');
    await startServices().storeDocument(copy, await load(bytes, 'bytes'), { overwrite: false });
    expect(fs.readFileSync(copy)).toEqual(bytes);
  }
  expect((await load(latin('\x1b[31mred\x1b[0m\f\n'))).text).toContain('red');
});
