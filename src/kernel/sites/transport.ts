/** Fetches a site's files from a server or a folder, and puts each way in which that fails into a sentence. */
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { Fetcher } from 'tuf-js';
import { DownloadHTTPError } from 'tuf-js/dist/error';
import { codeOf } from '../disk/atomic';
import { refusal, SiteError } from './refusal';

/** How long a site may be silent. */
const PATIENCE_MS = 20_000;
/** A download that stays slower than this counts against `PATIENCE_MS` too. */
const LEAST_BYTES_PER_MS = 2;
/** No file of a site starts like this. */
const WEB_PAGE = /^(\xef\xbb\xbf)?\s*</;

export interface Transfer {
  readonly signal?: AbortSignal;
  /** Hears how many more bytes of a target have arrived. */
  received?(bytes: number): void;
  readonly patienceMs?: number;
}

export class SiteFetcher implements Fetcher {
  /** Why the latest download failed. tuf-js passes some errors on only as text. */
  failure?: unknown;

  /** `site` is its name for the user, and downloads go into the folder `scratch`. */
  constructor(
    private readonly site: string,
    private readonly scratch: string,
    private readonly transfer: Transfer,
  ) {}

  async downloadBytes(url: string, maxLength: number): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    await this.download(url, maxLength, (chunk) => void chunks.push(chunk));
    return Buffer.concat(chunks);
  }

  async downloadFile<Result>(
    url: string,
    maxLength: number,
    verify: (file: string) => Promise<Result>,
  ): Promise<Result> {
    const path = join(this.scratch, 'download');
    const file = await open(path, 'w');
    try {
      await this.download(url, maxLength, async (chunk) => {
        await file.writeFile(chunk);
        this.transfer.received?.(chunk.length);
      });
    } finally {
      await file.close();
    }
    return verify(path);
  }

  private async download(url: string, most: number, take: (chunk: Uint8Array) => void | Promise<void>): Promise<void> {
    const { signal, patienceMs = PATIENCE_MS } = this.transfer;
    const ending = new AbortController();
    const cancel = (): void => ending.abort(signal?.reason);
    signal?.addEventListener('abort', cancel);
    // The time is counted in ticks, so that a machine that sleeps, or a process that is blocked, does not cause a
    // timeout.
    let leftMs = patienceMs;
    const tickMs = patienceMs / 20;
    const clock = setInterval(() => (leftMs -= tickMs) < 0 && ending.abort(this.refusal('sites.stalled')), tickMs);
    let length = 0;
    try {
      signal?.throwIfAborted();
      this.failure = undefined;
      for await (const chunk of this.read(url, ending.signal)) {
        if (length === 0 && WEB_PAGE.test(Buffer.from(chunk.subarray(0, 256)).toString('latin1'))) {
          // Some servers answer with their start page for every file that they lack.
          throw url.endsWith('.root.json') ? this.absent('sites.login') : this.refusal('sites.login');
        }
        length += chunk.length;
        if (length > most) throw this.refusal('sites.tooLong');
        leftMs = Math.min(patienceMs, leftMs + chunk.length / LEAST_BYTES_PER_MS);
        await take(chunk);
      }
    } catch (error) {
      if (error instanceof DownloadHTTPError) throw error;
      this.failure = ending.signal.aborted ? ending.signal.reason : error;
      throw this.failure;
    } finally {
      clearInterval(clock);
      signal?.removeEventListener('abort', cancel);
      ending.abort();
    }
  }

  private async *read(url: string, signal: AbortSignal): AsyncIterable<Uint8Array> {
    const absence = /\/metadata\/(1\.root|timestamp)\.json$/.test(url) ? 'sites.notFound' : 'sites.incomplete';
    try {
      if (url.startsWith('file:')) return yield* createReadStream(new URL(url), { signal });
      const { ok, status, body } = await fetch(url, { signal, headers: { 'cache-control': 'no-cache' } });
      if (status === 401 || status === 407 || status === 511) throw this.refusal('sites.login');
      // Some storage services answer 403 for a file that they lack.
      if (status === 404 || status === 403) throw this.absent(status === 404 ? absence : 'sites.status', status);
      if (!ok) throw refusal('sites.status', { site: this.site, status });
      if (body) yield* body;
    } catch (error) {
      if (error instanceof SiteError || error instanceof DownloadHTTPError) throw error;
      if (url.startsWith('file:') && ['ENOENT', 'ENOTDIR'].includes(codeOf(error))) throw this.absent(absence);
      throw this.refusal(url.startsWith('file:') ? 'sites.unreadable' : 'sites.offline', error);
    }
  }

  /** tuf-js asks for one root after another, and knows by this error that it has the newest. */
  private absent(key: string, status = 404): DownloadHTTPError {
    this.failure = refusal(key, { site: this.site, status });
    return new DownloadHTTPError(key, status);
  }

  private refusal(key: string, cause?: unknown): SiteError {
    return refusal(key, { site: this.site }, cause);
  }
}

/** Whether a download failed because the site has no such file. */
export function isAbsence(error: unknown): boolean {
  return error instanceof DownloadHTTPError;
}
