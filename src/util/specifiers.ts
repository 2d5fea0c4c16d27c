/** The npm package that a specifier such as `@mui/material/Button` leads into. */
export function libraryOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** With Node's code, by which libraries tell that an optional dependency is absent. */
export function moduleNotFound(message: string, kind: 'import' | 'require' = 'require'): Error {
  return Object.assign(new Error(message), { code: kind === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND' });
}
