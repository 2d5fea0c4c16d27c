/** Where a bundle asks for its texts. */
import { entriesOf } from '../../kernel/bundles/listing';
import { SourceText } from '../../kernel/descriptors/source-text';
import { decodeText } from '../../kernel/descriptors/text';
import type { InstalledBundle } from '../../kernel/model';
import type { ElementData, Position } from '../../protocol/contribution';

export interface Use extends Position {
  readonly key: string;
  readonly file: string;
}

const SOURCE = /^(main|renderer|common)\/.*\.[cm]?[jt]sx?$/;
const IMPORT = /import\s*\{[^}]*\bmessages\s*[,}][^;]*?['"]penumbra-rcp['"]/;
/** A call with a literal key. Comments and other strings are matched too, so that no call is found inside them. */
const CALL = /\/\/.*|\/\*[^]*?\*\/|(?<![\w$.])messages\s*\.get\(\s*(['"`])([^'"`$\\\n]+)\1\s*[,)]|'[^'\n]*'|"[^"\n]*"/g;

/** The calls of `messages.get` whose key is spelled out. */
export function usesInCode({ descriptors: { tree } }: InstalledBundle): Use[] {
  return entriesOf(tree)
    .filter(({ kind, path }) => kind === 'file' && SOURCE.test(path))
    .flatMap(({ path }) => {
      const code = decodeText(tree.read(path) ?? new Uint8Array());
      return IMPORT.test(code) ? callsIn(code, tree.describe(path)) : [];
    });
}

export function callsIn(code: string, file: string): Use[] {
  const source = new SourceText(code);
  return [...source.text.matchAll(CALL)].flatMap(({ 2: key, index }) =>
    key ? { key, file, ...source.positionAt(index) } : [],
  );
}

/** Each `%key` that has no text after it to fall back on. */
export function usesInXml({ descriptors: { xml, xmlFile: file = '' } }: InstalledBundle): Use[] {
  const usesIn = ({ attributes, value, children, line, column }: ElementData): Use[] => [
    ...[...Object.values(attributes), value ?? ''].flatMap((text) => {
      const key = /^%([^%\s]+)$/.exec(text.trim())?.[1];
      return key ? { key, file, line, column } : [];
    }),
    ...children.flatMap(usesIn),
  ];
  return xml ? [...xml.points, ...xml.extensions].flatMap(usesIn) : [];
}
