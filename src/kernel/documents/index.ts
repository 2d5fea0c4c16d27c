import { createHash } from 'node:crypto';
import { unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import { type DocumentServices, schemeOf } from '../../protocol/documents';
import { Drafts } from './drafts';
import { decode, encode } from './form';
import { checkSize, locate, type Origins, Sources } from './sources';

/** Polling follows a file through renames, links and folders that come and go, on any file system. */
const POLL_MS = 500;

export interface DocumentOptions extends Origins {
  readonly dataFolder: string;
  /** A watched file may have changed. */
  onChange(path: string): void;
  report(message: string): void;
}

/** Reads, writes and watches the files of the window's documents, and keeps what is unsaved. */
export function createDocumentServices(options: DocumentOptions): DocumentServices {
  let sources = new Sources(options);
  let made: Drafts | undefined;
  const drafts = (): Drafts => (made ??= new Drafts(join(options.dataFolder, 'unsaved'), options.report));
  const watched = new Map<string, () => void>();
  return {
    locateDocument: async (path) => locate(path),
    loadDocument: async (path, content) => {
      const { bytes, write } = await sources.open(path);
      return { ...decode(bytes ?? Buffer.alloc(0), content), stamp: bytes && stampOf(bytes), readOnly: !write };
    },
    storeDocument: async (path, { text, form, stamp }, overwrite) => {
      const { bytes: old, write } = await sources.open(path);
      if (!write) throw new Error('it is read-only');
      const isKnown = old !== undefined && stampOf(old) === stamp;
      if (old && !isKnown && !overwrite) return undefined;
      const bytes = encode(text, form, isKnown ? old : undefined);
      checkSize(bytes.length);
      await write(bytes);
      return stampOf(bytes);
    },
    watchDocuments: async (paths) => {
      const wanted = new Set(paths.filter((path) => !schemeOf(path)));
      for (const [path, listener] of watched) {
        if (wanted.delete(path)) continue;
        unwatchFile(path, listener);
        watched.delete(path);
      }
      for (const path of wanted) {
        const listener = (): void => options.onChange(path);
        watchFile(path, { interval: POLL_MS, persistent: false }, listener);
        watched.set(path, listener);
      }
    },

    readDrafts: async () => {
      // Each page starts with this. The providers that lived in the last one have ended with it.
      sources = new Sources(options);
      return drafts().read();
    },
    keepDraft: async (draft) => drafts().keep(draft),
    amendDraft: async (path, edits, dirty) => drafts().amend(path, edits, dirty),
    dropDraft: async (path) => drafts().drop(path),
    flushDrafts: async () => made?.flush(),
  };
}

function stampOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('base64url');
}
