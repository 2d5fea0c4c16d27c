/** Finds what works on the author's system and fails on another. The answer is the same on every system. */
import { posix } from 'node:path';
import type { Problem } from '../api';
import { locate, normalizePath, type Tree } from '../kernel/bundles/files';
import { entriesOf } from '../kernel/bundles/listing';
import { SourceText } from '../kernel/descriptors/source-text';
import { decodeText } from '../kernel/descriptors/text';
import type { InstalledBundle } from '../kernel/model';

type Finding = Pick<Problem, 'code' | 'message' | 'remedy' | 'file'> & Partial<Pick<Problem, 'line' | 'column'>>;

const SOURCE = /\.([cm]?[jt]s|[jt]sx|css)$/;
const SPECIFIER = /(?<=\b(?:from|import|require|URL|url)\s*\(?\s*['"]|\burl\()[\w@.][^'"?#)\n]*/g;
const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.json', '.css'];

export function checkPortability({ id, descriptors: { tree } }: InstalledBundle): Problem[] {
  const findings: Finding[] = [];
  const seen = new Map<string, string>();
  for (const { folder, name, path: file, kind } of entriesOf(tree)) {
    const caseless = `${folder}/${name.toLowerCase()}`;
    const twin = seen.get(caseless);
    seen.set(caseless, name);
    const message =
      whyWindowsRefuses(name) ?? (twin && `Windows and macOS take ${name} and ${twin} for the same name.`);
    if (message) findings.push({ code: 'unportable-name', message, remedy: 'Rename it.', file });
    if (kind === 'file' && SOURCE.test(name)) findings.push(...checkImports(tree, file));
  }
  const common = { severity: 'warning', bundle: id, line: 1, column: 1 } as const;
  return findings.map((finding) => ({ ...common, ...finding, file: tree.describe(finding.file) }));
}

/** Why Windows cannot hold a file or folder of this name; nothing if it can. */
export function whyWindowsRefuses(name: string): string | undefined {
  const character = [...name].find((one) => one < ' ' || '<>:"\\|?*'.includes(one));
  if (character) return `Windows allows no ${JSON.stringify(character)} in a name.`;
  if (/[. ]$/.test(name)) return 'Windows allows no dot or space at the end of a name.';
  const device = /^(con|prn|aux|nul|com[1-9]|lpt[1-9])(?= *(\.|$))/i.exec(name)?.[0];
  return device && `Windows keeps the name ${device} for a device, whatever its extension.`;
}

function checkImports(tree: Tree, file: string): Finding[] {
  const source = new SourceText(decodeText(tree.read(file) ?? new Uint8Array()));
  return Array.from(source.text.matchAll(SPECIFIER)).flatMap(({ 0: specifier, index }) => {
    const paths = candidatesFor(specifier, file);
    if (paths.some((path) => tree.isFile(path))) return [];
    const meant = paths.map((path) => locate(tree, path)).find(Boolean);
    if (!meant) return [];
    const message = `"${specifier}" differs from ${meant} in letter case, so Linux does not find it.`;
    const remedy = 'Spell the import as the file is spelled.';
    return { code: 'wrong-case', message, remedy, file, ...source.positionAt(index) };
  });
}

function candidatesFor(specifier: string, file: string): string[] {
  const isRelative = specifier.startsWith('.') || file.endsWith('.css');
  const path = normalizePath(`${isRelative ? posix.dirname(file) : 'node_modules'}/${specifier}`);
  if (!path) return [];
  const typed = ['ts', 'tsx'].map((ending) => path.replace(/js$/, ending));
  const plain = ENDINGS.flatMap((ending) => [path + ending, `${path}/index${ending}`]);
  return [...plain, ...typed, `${path}/package.json`];
}
