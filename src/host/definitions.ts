/** What compiled code and the loader that runs it expect of each other. */
import type { Scope } from './scope';

/** `import.meta.env` in the window. */
export const WINDOW_ENV = { MODE: 'production', PROD: true, DEV: false, SSR: false, BASE_URL: '/' };

export type ImportKind = 'import' | 'require';

/** An ES module's `import` statements in their order, each with the names that it takes. */
export type StaticImports = readonly (readonly [specifier: string, names: readonly string[]])[];

/** An ES module's code is a generator that pauses before each `import` statement. With top-level await, it is async. */
export type Steps = Generator | AsyncGenerator;

export type ModuleScope = Pick<Scope, 'blame' | 'enter' | 'own' | 'owner' | 'state'>;

export interface Module {
  exports: unknown;
  loaded?: boolean;
}

export interface Importer {
  readonly id: string;
  /** The id of the file or library that a specifier means here. Nothing for another bundle's package, or a built-in. */
  resolve(specifier: string, kind: ImportKind): string | undefined;
  /** Defines a module that is not part of any compiled script. */
  read?(id: string): Definition;
}

/** A module that has not run. It has no state, so the next run of its bundle can use it again. */
export interface Definition extends Importer {
  /** Present for an ES module, whose `run` gives its `Steps`. */
  readonly imports?: StaticImports;
  instantiate(linkage: Linkage, parent?: Module): { readonly module: Module; run(): unknown };
}

/** What a compiled script holds. */
export type Definitions = readonly Definition[];

/** One run of a bundle, as its modules see it. */
export interface Linkage {
  readonly scope: ModuleScope;
  readonly globals: object;
  readonly cache: Record<string, Module | undefined>;
  require(importer: Importer, specifier: string, kind: ImportKind): unknown;
  import(importer: Importer, specifier: string): Promise<Module>;
  resolve(importer: Importer, specifier: string, kind: ImportKind): string | undefined;
  isNamespace(exports: unknown): boolean;
}

/** What compiled code is given to know of its own file. */
export interface FileContext {
  readonly module: Module;
  readonly meta: object;
  readonly __filename?: string;
  readonly __dirname?: string;
  require(specifier: string): unknown;
  /** `import()`. The code brings its own way to make a namespace of a CommonJS module. */
  import(toNamespace: (exports: unknown) => unknown, specifier: unknown): Promise<unknown>;
  isNamespace(exports: unknown): boolean;
}

/** A compiled file. It gives the function that is the file's code. */
export type Factory = (
  globals: object,
  file: FileContext,
) => (exports: unknown, require: FileContext['require'], module: Module) => unknown;

export function runFactory(factory: Factory, globals: object, file: FileContext): unknown {
  return factory(globals, file).call(file.module.exports, file.module.exports, file.require, file.module);
}

/**
 * An `import` statement is compiled to a call of `require`. This tells the two apart, so that the call resolves as the
 * statement would.
 */
export function kindOf({ imports }: Pick<Definition, 'imports'>, specifier: string): ImportKind {
  return imports?.some(([imported]) => imported === specifier) ? 'import' : 'require';
}
