/** The npm package that a specifier such as `@mui/material/Button` leads into. */
export function libraryOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** Whether a specifier has a dot before any slash, as in `com.acme.core`. Few names on npm have one. */
export function isDottedName(specifier: string): boolean {
  return /^[^/]*\./.test(specifier);
}

/** The top folder of the npm package that holds a file, if the file is in a node_modules. */
export function libraryFolderOf(file: string): string | undefined {
  return /^.*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(file)?.[0];
}

/** With Node's code, by which libraries tell that an optional dependency is absent. */
export function moduleNotFound(message: string, kind: 'import' | 'require' = 'require'): Error {
  return Object.assign(new Error(message), { code: kind === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND' });
}
