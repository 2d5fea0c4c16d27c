import type { XmlElement } from '../../common/index';
import { Scanner } from './scanner';
import { NAME, type Prefixes, readStartTag } from './tag';
import { readText, skipRemark } from './text';

const DEEPEST = 100;
const BUILT_IN = new Map([
  ['', ''],
  ['xml', 'http://www.w3.org/XML/1998/namespace'],
]);

/** Gives the root element, or throws a `MalformedXml` for the first mistake. */
export function parseXml(text: string): XmlElement {
  const scanner = new Scanner(text);
  skipProlog(scanner);
  const root = readElement(scanner, (prefix) => BUILT_IN.get(prefix), 1);
  skipProlog(scanner);
  return scanner.ended ? root : scanner.fail(`Nothing but comments may follow </${root.tag}>.`);
}

function skipProlog(scanner: Scanner): void {
  while (scanner.take(/^\s+/) || skipRemark(scanner) || scanner.take(/^<!DOCTYPE[^[>]*(\[[^]*?\]\s*)?>/));
}

function readElement(scanner: Scanner, outer: Prefixes, depth: number): XmlElement {
  if (depth > DEEPEST) scanner.fail(`Elements are nested deeper than the limit of ${DEEPEST}.`);
  const { prefixes, ...start } = readStartTag(scanner, outer);
  const { tag, at } = start;
  const element = { ...start, children: [] as XmlElement[], text: '' };
  if (scanner.take(/^\/>/)) return element;
  if (!scanner.take(/^>/)) scanner.fail(`<${tag}> needs a space and an attribute here, or > or /> to end it.`);

  for (;;) {
    element.text += readText(scanner, /^[^<&]+/);
    if (scanner.ended) scanner.fail(`<${tag}> is never closed.`, at);
    const here = scanner.at;
    if (scanner.take(/^<\//)) {
      if (scanner.take(NAME) === tag && scanner.take(/^\s*>/)) return element;
      scanner.fail(`</${tag}> is expected here, to close the <${tag}> of line ${at.line}.`, here);
    }
    const verbatim = scanner.takeBetween('<![CDATA[', ']]>');
    if (verbatim !== undefined) element.text += verbatim;
    else if (!skipRemark(scanner)) element.children.push(readElement(scanner, prefixes, depth + 1));
  }
}
