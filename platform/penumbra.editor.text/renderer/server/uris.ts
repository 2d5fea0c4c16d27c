/** A server knows a file by its `file:` URI. The window has no Node to make those. */

export function uriOf(path: string): string {
  const isWindows = /^([a-z]:|\\\\)/i.test(path);
  const steps = path.split(isWindows ? /[/\\]/ : '/').map((step) => encodeURIComponent(step));
  const encoded = steps.join('/');
  if (!isWindows) return `file://${encoded}`;
  return encoded.startsWith('//') ? `file:${encoded}` : `file:///${encoded.replace('%3A', ':')}`;
}

/** Nothing for a URI that is not a file's. Servers differ in what they escape, so compare paths and not URIs. */
export function pathOf(uri: string): string | undefined {
  const [, host, escaped] = /^file:\/\/([^/]*)(\/.*)$/is.exec(uri) ?? [];
  if (escaped === undefined) return undefined;
  const path = decodeURIComponent(escaped);
  if (host) return `\\\\${host}${path.replaceAll('/', '\\')}`;
  return /^\/[a-z]:/i.test(path) ? path[1]!.toUpperCase() + path.slice(2).replaceAll('/', '\\') : path;
}
