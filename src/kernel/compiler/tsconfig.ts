import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type * as Jsonc from 'jsonc-parser';
import { isFile, isPath, Resolver } from '../../node-host/modules/resolve';
import type { Settings } from '../../node-host/modules/settings';
import { SourceText } from '../descriptors/source-text';
import { decodeText } from '../descriptors/text';
import { isInside } from '../paths';
import type { Diagnostic } from './program';

interface Options {
  readonly experimentalDecorators?: boolean;
  readonly useDefineForClassFields?: boolean;
  readonly jsxImportSource?: string;
  readonly target?: string;
  readonly baseUrl?: string;
  readonly paths?: Record<string, unknown>;
  /** The folder of the file that has `paths`. */
  readonly pathsHome?: string;
}

/** Reads the few options of a bundle's own tsconfig.json that change what its code means. */
export function readTsconfig(root: string): Pick<Settings, 'typescript' | 'aliases'> & { warnings: Diagnostic[] } {
  const warnings: Diagnostic[] = [];
  const options = readOptions(root, [join(root, 'tsconfig.json')], warnings);
  const { experimentalDecorators, useDefineForClassFields, jsxImportSource, paths, baseUrl, pathsHome } = options;
  // Experimental decorators depend on how class fields are initialised, which in turn depends on `target`.
  const target = experimentalDecorators ? options.target : undefined;
  // Only a `paths` target in the bundle's own code counts. Any other is meant for the editor, and would bypass the
  // wiring.
  const isOwn = (path: string): boolean => isInside(root, path) && !/node_modules|\.d\.ts$/.test(relative(root, path));
  const aliases = Object.entries(paths ?? {}).map(([pattern, targets]) => [
    pattern,
    [targets]
      .flat()
      .map((path) => resolve(baseUrl ?? pathsHome ?? root, String(path)))
      .filter(isOwn),
  ]);
  const typescript = { experimentalDecorators, useDefineForClassFields, jsxImportSource, target };
  return { typescript, aliases: Object.fromEntries(aliases), warnings };
}

/** Whether a bundle needs its tsconfig.json to run. */
export function dependsOnTsconfig(root: string): boolean {
  const { typescript, aliases } = readTsconfig(root);
  return Object.values({ ...typescript, ...aliases }).some((value) => value !== undefined);
}

/**
 * `chain` ends with the file to read. A file that it extends is read only if it lies inside the bundle and is not
 * generated.
 */
function readOptions(root: string, chain: readonly string[], warnings: Diagnostic[]): Options {
  const file = chain.at(-1)!;
  const path = relative(root, file);
  if (
    !isFile(file) ||
    !isInside(root, file) ||
    path.startsWith('.penumbra') ||
    chain.indexOf(file) < chain.length - 1
  ) {
    return {};
  }
  const { parse, printParseErrorCode } = require('jsonc-parser') as typeof Jsonc;
  const text = new SourceText(decodeText(readFileSync(file)));
  const errors: Jsonc.ParseError[] = [];
  const config = parse(text.text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  for (const { error, offset } of errors.slice(0, 1)) {
    const message = `This is not JSON (${printParseErrorCode(error)}), so some of its options may be missed.`;
    const remedy = 'Correct the file and save it.';
    warnings.push({
      severity: 'warning',
      code: 'compile-warning',
      message,
      remedy,
      file: path,
      ...text.positionAt(offset),
    });
  }
  const folder = dirname(file);
  const bases = [config.extends ?? []].flat().map((name) => findBase(String(name), folder));
  const own: Options = config.compilerOptions ?? {};
  return Object.assign(
    {},
    ...bases.map((base) => base && readOptions(root, [...chain, base], warnings)),
    own,
    typeof own.baseUrl === 'string' && { baseUrl: resolve(folder, own.baseUrl) },
    own.paths && { pathsHome: folder },
  );
}

function findBase(name: string, folder: string): string | undefined {
  try {
    const names = isPath(name) ? [name] : [`${name}/tsconfig.json`, name];
    return names.map((one) => new Resolver().resolve(one, folder, 'require')).find(Boolean);
  } catch {
    return undefined;
  }
}
