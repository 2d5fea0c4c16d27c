/** Serves the window its page, the bundles' code and resources, and the user's files that a bundle has named. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { protocol, type ProtocolRequest, type ProtocolResponse } from 'electron';
import { ignore } from '../util/async';
import { isNamed, messageOf } from '../util/errors';
import { CODE_ORIGIN, ORIGIN } from '../protocol';
import { schemeOf } from '../protocol/documents';
import { INSTALLATION } from '../kernel/installation';
import { isInside } from '../kernel/paths';
import type { Logger } from '../host/log';
import type { Scripts } from '../kernel/compiler/stacks';
import type { Lifecycle } from '../kernel/lifecycle/lifecycle';
import type { Linker } from '../kernel/lifecycle/linker';
import { PLATFORM } from '../kernel/stores/log';
import { fileAt } from '../kernel/hosts/file-urls';
import { FILE_ORIGIN } from '../protocol/policy';
import { typeOf } from './media-types';
import type { Policy } from './policy';
import { respondWithFile } from './user-files';

const PAGE_FOLDER = join(INSTALLATION, 'out', 'renderer');

/** Must be called before Electron is ready. */
export function registerSchemes(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, corsEnabled: true };
  protocol.registerSchemesAsPrivileged([
    { scheme: schemeOf(ORIGIN)!, privileges: { ...privileges, codeCache: true, stream: true } },
    { scheme: schemeOf(CODE_ORIGIN)!, privileges },
  ]);
}

interface Dependencies {
  readonly lifecycle: Pick<Lifecycle, 'get'>;
  readonly linker: Pick<Linker, 'serve' | 'serveWorker'>;
  readonly scripts: Pick<Scripts, 'get'>;
  readonly policy: Pick<Policy, 'headerFor'>;
  readonly log: Logger;
}

export function serveFiles({ lifecycle, linker, scripts, policy, log }: Dependencies): void {
  const respond = async (request: ProtocolRequest): Promise<ProtocolResponse> => {
    const { url } = request;
    const { pathname, search } = new URL(url);
    const path = decodeURIComponent(pathname);
    const isWorker = search === '?worker';
    const headers = {
      'Content-Type': typeOf(isWorker ? 'worker.js' : path),
      'Content-Security-Policy': policy.headerFor(path),
      'X-Content-Type-Options': 'nosniff',
      // The development server's page has another origin.
      'Access-Control-Allow-Origin': process.env.ELECTRON_RENDERER_URL ?? ORIGIN,
    };
    if (url.startsWith(`${CODE_ORIGIN}/`)) return { data: streamOf(readCode(scripts, path.slice(1))), headers };
    if (url.startsWith(`${ORIGIN}/`)) return { data: streamOf(await readFileAt(linker, path, isWorker)), headers };
    if (!url.startsWith(`${FILE_ORIGIN}/`)) throw new Error(`${url} is not served`);
    const file = fileAt(url);
    // The URL is valid only while the run that asked for it lasts. This throws if that run has stopped.
    lifecycle.get(file.run);
    const range = Object.entries(request.headers).find(([name]) => name.toLowerCase() === 'range')?.[1];
    return respondWithFile(file.path, range, headers);
  };
  for (const origin of [ORIGIN, CODE_ORIGIN]) {
    // This method is deprecated in favour of `protocol.handle`, which wraps it in Node's classes for HTTP. Loading those
    // would make every launch about a tenth slower, and take 4 MiB.
    protocol.registerStreamProtocol(schemeOf(origin)!, (request, answer) =>
      respond(request).then(answer, (error: unknown) => {
        if (origin === ORIGIN && !isNamed(error, 'Stopped')) log('warning', PLATFORM, messageOf(error));
        answer({ statusCode: 404, data: streamOf(messageOf(error)), headers: { 'Content-Type': 'text/plain' } });
      }),
    );
  }
}

function streamOf(content: Uint8Array | string): Readable {
  return Readable.from([Buffer.from(content)], { objectMode: false });
}

async function readFileAt(
  linker: Dependencies['linker'],
  path: string,
  isWorker: boolean,
): Promise<Uint8Array | string> {
  const [, area, run, ...inner] = path.split('/');
  if (area === 'bundles' && isWorker) {
    const { name, script } = await linker.serveWorker(Number(run), inner.join('/'));
    // Its frames are then blamed and mapped like those of any other script.
    return `${script}//# sourceURL=${CODE_ORIGIN}/${name}\n//# sourceMappingURL=${CODE_ORIGIN}/${name}.map\n`;
  }
  if (area === 'bundles') return linker.serve(Number(run), inner.join('/'));
  const file = join(PAGE_FOLDER, path);
  const bytes = isInside(PAGE_FOLDER, file) && (await readFile(file).catch(ignore));
  if (bytes) return bytes;
  const remedy = "For a bundle's file, use bundle.getUrl(); for one of the user's, bundle.getFileUrl().";
  throw new Error(`The window asked for ${path}, which is not served. ${remedy}`);
}

function readCode(scripts: Dependencies['scripts'], name: string): string {
  const program = scripts.get(name.replace(/\.map$/, ''));
  if (!program || program.side === 'main') throw new Error(`${name} is no code for the window`);
  return name.endsWith('.map') ? program.map : `${program.script}//# sourceMappingURL=${name}.map\n`;
}
