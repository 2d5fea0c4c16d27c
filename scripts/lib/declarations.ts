import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { INSTALLATION } from '../../src/kernel/installation';
import { platformDeclarations } from './platform-declarations';
import { runNode, toolPath } from './tools';

const TYPES = join(INSTALLATION, 'out', 'types');

/** Modules that exist only inside Penumbra, which hands each bundle its own instance. */
const PROVIDED = { 'penumbra-rcp': 'api/index.d.ts', 'penumbra-rcp/react': 'api/react.d.ts' };
const ENTRY_POINTS = { ...PROVIDED, 'penumbra-rcp/testing': 'testing/index.d.ts' };

/** Writes the declarations that the entry points need, and no others, into out/types. */
export function emitDeclarations(): void {
  rmSync(TYPES, { recursive: true, force: true });
  runNode([toolPath('typescript', 'tsc'), '-p', 'tsconfig.declarations.json'], {}, ['ignore', 2, 2]);
  const declarations = publicDeclarations();
  rmSync(TYPES, { recursive: true });
  for (const [file, text] of declarations) write(join(TYPES, file), text);
  for (const [name, file] of Object.entries(PROVIDED)) {
    write(
      join(INSTALLATION, 'out', 'stubs', `${posix.basename(file, '.d.ts')}.js`),
      stub(name, declarations.get(file)!),
    );
  }
}

/** Every public declaration of the last build and of the platform's bundles, without comments. */
export function apiReport(): string {
  const sections = [...publicDeclarations()].map(([file, text]) => {
    const [entryPoint] = Object.entries(ENTRY_POINTS).find(([, entry]) => entry === file) ?? [];
    return section(entryPoint ? `\`${entryPoint}\`` : file, text.replace(/^\s*\/\*\*[^]*?\*\/\s*?\n/gm, ''));
  });
  const packages = Array.from(platformDeclarations(), ([name, code]) => section(`\`${name}\``, code));
  const opening =
    '# API report\n\nEvery public declaration. `npm run api` writes this file, and the tests compare it.\n';
  return [opening, ...sections, ...packages].join('\n').replaceAll('\r\n', '\n');
}

function section(title: string, code: string): string {
  return `## ${title}\n\n\`\`\`ts\n${code.trim()}\n\`\`\`\n`;
}

/** The text of each entry point, then of each file that those reach, by its path below out/types. */
function publicDeclarations(): Map<string, string> {
  const isEmitted = (file: string): boolean => existsSync(join(TYPES, file));
  const files = new Set(Object.values(ENTRY_POINTS).filter(isEmitted));
  const declarations = new Map<string, string>();
  for (const file of files) {
    const text = readFileSync(join(TYPES, file), 'utf8');
    declarations.set(file, text);
    for (const [, specifier = ''] of text.matchAll(/(?:from |import\()['"](\.[^'"]*?)(?:\.js)?['"]/g)) {
      const base = posix.join(posix.dirname(file), specifier);
      const imported = [`${base}.d.ts`, `${base}/index.d.ts`].find(isEmitted);
      if (imported) files.add(imported);
    }
  }
  return declarations;
}

/** The exports are spelled out, since an ES module that imports a missing name fails before the explanation runs. */
function stub(name: string, declaration: string): string {
  const message =
    `"${name}" exists only inside Penumbra, which gives each bundle its own instance. ` +
    'Load the bundle with "penumbra run", or in a test with "penumbra-rcp/testing". Elsewhere, use "import type".';
  const values = declaration.matchAll(/^export declare (?:const|function|class) (\w+)/gm);
  const exported = Array.from(values, ([, value]) => `exports.${value} = undefined;\n`);
  return `${exported.join('')}throw new Error(${JSON.stringify(message)});\n`;
}

function write(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}
