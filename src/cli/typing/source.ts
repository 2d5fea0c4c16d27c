/** Writes pieces of TypeScript, and escapes a descriptor's text so that it is never read as code. */
import { rmSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { SourceFile } from '../../kernel/model';

export const HEADING = '// Written by "penumbra types", which overwrites it.\n';

/** The folder that holds the generated files. They refer to all other files by paths relative to it. */
export class Output {
  private readonly archives: string;

  constructor(readonly folder: string) {
    this.archives = join(folder, 'archives');
  }

  /** Removes what earlier runs have unpacked. */
  forgetArchives(): void {
    rmSync(this.archives, { recursive: true, force: true });
  }

  pathTo(target: string): string {
    const way = relative(this.folder, target).replaceAll(sep, '/');
    // On Windows there is no relative way to another drive.
    return /^(\.\.(\/|$)|[a-z]:)/i.test(way) ? way : `./${way}`;
  }

  /** An archive is unpacked for this, since TypeScript cannot look into one. */
  rootOf(files: SourceFile['files']): string {
    return files.materialize(this.archives);
  }

  pathOf({ files, path }: SourceFile): string {
    return this.pathTo(join(this.rootOf(files), path));
  }

  importOf(source: SourceFile): string {
    return `import(${literal(this.pathOf(source))})`;
  }
}

export function literal(text: string): string {
  return JSON.stringify(text);
}

export function union(types: readonly string[]): string {
  return [...new Set(types)].join(' | ') || 'never';
}

/** Puts what an editor shows on hover before a declaration. */
export function documented(paragraphs: readonly (string | false | undefined)[], declaration: string): string[] {
  const text = paragraphs.filter(Boolean).join('\n\n').replaceAll('*/', '*\\/');
  if (!text) return [declaration];
  const lines = text.split('\n');
  const comment = lines.length === 1 ? [`/** ${text} */`] : ['/**', ...lines.map((line) => ` * ${line}`), ' */'];
  return [...comment, declaration];
}

/** The lines of `head { body }`. */
export function block(head: string, body: readonly string[]): string[] {
  return body.length === 0 ? [`${head} {}`] : [`${head} {`, ...body.map((line) => `  ${line}`), '}'];
}

/** Makes identifiers from dotted names, never the same one twice. */
export class Identifiers {
  private readonly taken = new Set<string>();

  next(name: string): string {
    const words = name.match(/\p{ID_Continue}+/gu) ?? [];
    const stem = words.map((word) => word[0]!.toUpperCase() + word.slice(1)).join('');
    let identifier = stem.replace(/^(?!\p{ID_Start})/u, '_');
    while (this.taken.has(identifier)) identifier += '_';
    this.taken.add(identifier);
    return identifier;
  }
}
