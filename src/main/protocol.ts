/** Serves the window its page, the bundles' compiled code and their resources, and nothing else. */
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { protocol } from 'electron';
import { ignore } from '../util/async';
import { isNamed, messageOf } from '../util/errors';
import { CODE_ORIGIN, ORIGIN } from '../protocol';
import { INSTALLATION } from '../kernel/installation';
import { isInside } from '../kernel/paths';
import type { Logger } from '../host/log';
import type { Scripts } from '../kernel/compiler/stacks';
import type { Lifecycle } from '../kernel/lifecycle/lifecycle';
import { readResource } from '../kernel/lifecycle/resources';
import { PLATFORM } from '../kernel/stores/log';

const PAGE_FOLDER = join(INSTALLATION, 'out', 'renderer');

const POLICY = [
  "default-src 'none'",
  `script-src 'self' ${CODE_ORIGIN} blob: 'wasm-unsafe-eval'`,
  "style-src 'self' data: blob: 'unsafe-inline'",
  "worker-src 'self' data: blob:",
  ...['connect', 'img', 'font', 'media'].map((kind) => `${kind}-src 'self' ${CODE_ORIGIN} data: blob:`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.map': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.wasm': 'application/wasm',
};

/** Must be called before Electron is ready. */
export function registerSchemes(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, corsEnabled: true };
  protocol.registerSchemesAsPrivileged([
    { scheme: schemeOf(ORIGIN), privileges: { ...privileges, codeCache: true } },
    { scheme: schemeOf(CODE_ORIGIN), privileges },
  ]);
}

interface Parts {
  readonly lifecycle: Pick<Lifecycle, 'get'>;
  readonly scripts: Pick<Scripts, 'get'>;
  readonly log: Logger;
}

export function serveFiles({ lifecycle, scripts, log }: Parts): void {
  serve(ORIGIN, (path) =>
    readFileAt(lifecycle, path).catch((error: unknown) => {
      if (!isNamed(error, 'Stopped')) log('warning', PLATFORM, messageOf(error));
      throw error;
    }),
  );
  serve(CODE_ORIGIN, async (path) => readCode(scripts, path.slice(1)));
}

function serve(origin: string, read: (path: string) => Promise<Uint8Array | string>): void {
  protocol.handle(schemeOf(origin), async ({ url }) => {
    try {
      if (!url.startsWith(`${origin}/`)) throw new Error(`${url} is not served`);
      const path = decodeURIComponent(new URL(url).pathname);
      const headers = {
        'Content-Type': TYPES[extname(path).toLowerCase()] ?? 'application/octet-stream',
        'Content-Security-Policy': POLICY,
        'X-Content-Type-Options': 'nosniff',
        // The development server's page has another origin.
        'Access-Control-Allow-Origin': process.env.ELECTRON_RENDERER_URL ?? ORIGIN,
      };
      return new Response(await read(path), { headers });
    } catch (error) {
      return new Response(messageOf(error), { status: 404, headers: { 'Content-Type': 'text/plain' } });
    }
  });
}

async function readFileAt(lifecycle: Parts['lifecycle'], path: string): Promise<Uint8Array> {
  const [, area, run, ...inner] = path.split('/');
  if (area === 'bundles') return readResource(lifecycle.get(Number(run)), inner.join('/'), 'renderer');
  const file = join(PAGE_FOLDER, path);
  const bytes = isInside(PAGE_FOLDER, file) && (await readFile(file).catch(ignore));
  if (bytes) return bytes;
  throw new Error(`The window asked for ${path}, which is not served. For a bundle's file, use bundle.getUrl().`);
}

function readCode(scripts: Parts['scripts'], name: string): string {
  const program = scripts.get(name.replace(/\.map$/, ''));
  if (program?.side !== 'renderer') throw new Error(`${name} is no code for the window`);
  return name.endsWith('.map') ? program.map : `${program.script}//# sourceMappingURL=${name}.map\n`;
}

function schemeOf(origin: string): string {
  return origin.slice(0, origin.indexOf(':'));
}
