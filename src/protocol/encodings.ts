/** The encodings that a user can choose, and the ways in which a text names its own. */
import type { TextEdit } from '../api';

export interface KnownEncoding {
  /** As a file would declare it. */
  readonly name: string;
  /** The languages that it is mostly used for, as tags. None for Unicode. */
  readonly languages: readonly string[];
}

const known = (name: string, ...languages: string[]): KnownEncoding => ({ name, languages });

/** By the id that a `Form` has. A file may also declare one that is not listed. */
export const ENCODINGS: ReadonlyMap<string, KnownEncoding> = new Map([
  ['utf-8', known('UTF-8')],
  ['utf-16le', known('UTF-16LE')],
  ['utf-16be', known('UTF-16BE')],
  ['windows-1252', known('Windows-1252', 'en', 'de', 'fr', 'es')],
  ['latin1', known('ISO-8859-1', 'en', 'de', 'fr', 'es')],
  ['iso-8859-15', known('ISO-8859-15', 'en', 'de', 'fr', 'es')],
  ['macintosh', known('Macintosh', 'en', 'de', 'fr', 'es')],
  ['cp850', known('CP850', 'en', 'de', 'fr', 'es')],
  ['cp437', known('CP437', 'en')],
  ['windows-1250', known('Windows-1250', 'pl', 'cs', 'hu')],
  ['iso-8859-2', known('ISO-8859-2', 'pl', 'cs', 'hu')],
  ['windows-1251', known('Windows-1251', 'ru', 'uk', 'bg')],
  ['koi8-r', known('KOI8-R', 'ru')],
  ['koi8-u', known('KOI8-U', 'uk')],
  ['cp866', known('CP866', 'ru')],
  ['iso-8859-5', known('ISO-8859-5', 'ru', 'bg')],
  ['windows-1253', known('Windows-1253', 'el')],
  ['iso-8859-7', known('ISO-8859-7', 'el')],
  ['windows-1254', known('Windows-1254', 'tr')],
  ['windows-1255', known('Windows-1255', 'he')],
  ['windows-1256', known('Windows-1256', 'ar', 'fa')],
  ['windows-1257', known('Windows-1257', 'et', 'lv', 'lt')],
  ['windows-1258', known('Windows-1258', 'vi')],
  ['windows-874', known('Windows-874', 'th')],
  ['shift_jis', known('Shift_JIS', 'ja')],
  ['euc-jp', known('EUC-JP', 'ja')],
  ['gbk', known('GBK', 'zh-Hans')],
  ['gb18030', known('GB18030', 'zh-Hans')],
  ['big5', known('Big5', 'zh-Hant')],
  ['euc-kr', known('EUC-KR', 'ko')],
]);

export function nameOfEncoding(id: string): string {
  return id === 'mixed' ? 'UTF-8 + Windows-1252' : (ENCODINGS.get(id)?.name ?? id.toUpperCase());
}

/** An encoding's name as a text spells it, and where that stands. */
export interface Declaration {
  readonly name: string;
  readonly from: number;
  /** A comment may be prose that only looks like a declaration. */
  readonly isComment: boolean;
}

/** A declaration counts only this near the start. */
export const HEAD_LENGTH = 1024;

const IN_MARKUP = [
  /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/,
  /^(?=\s*<)(?:<!--(?:(?!-->)[^])*-->|(?!<!--)[^])*?<meta\s[^>]*?charset\s*=\s*["']?([\w.:-]+)(?=["'\s/>;])/i,
  /^@charset "([\w.:-]+)"/,
];
/** Python's and Ruby's, and Emacs's in a comment of any kind. */
const IN_COMMENT = /^(?:.*\r?\n)??(?:[ \t]*#|.*-\*-).*?coding[:=][ \t]*(\w[\w.-]*\w)/;

/** Finds the declaration of XML, HTML and CSS, or a `coding:` comment in the first two lines. */
export function findDeclaration(text: string): Declaration | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  for (const pattern of [...IN_MARKUP, IN_COMMENT]) {
    const [whole, name] = pattern.exec(head) ?? [];
    if (whole && name) return { name, from: whole.lastIndexOf(name), isComment: pattern === IN_COMMENT };
  }
  return undefined;
}

/** The edit that makes a text declare this encoding, if it declares another. */
export function redeclare(text: string, encoding: string): TextEdit | undefined {
  const { name = '', from = 0, isComment } = findDeclaration(text) ?? {};
  // The byte-order mark tells the two kinds of UTF-16 apart.
  const insert = encoding.startsWith('utf-16') ? 'UTF-16' : nameOfEncoding(encoding);
  const isProse = isComment && !/\d|^(ascii|euc|gbk|macintosh)|jis$/i.test(name);
  return !name || isProse || name.toUpperCase() === insert.toUpperCase()
    ? undefined
    : { from, to: from + name.length, insert };
}
