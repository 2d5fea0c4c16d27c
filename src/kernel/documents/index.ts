import { unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import { type DocumentServices, schemeOf } from '../../protocol/documents';
import { restoreInterrupted } from '../disk/safe-write';
import { Contents } from './contents';
import { Drafts } from './drafts';
import { locate, type Origins, Sources } from './sources';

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
  restoreInterrupted(options.dataFolder, options.report);
  const contents = new Contents(options.dataFolder, options.report);
  let sources = new Sources(options);
  let made: Drafts | undefined;
  const drafts = (): Drafts => (made ??= new Drafts(join(options.dataFolder, 'unsaved'), options.report));
  const watched = new Map<string, () => void>();
  return {
    locateDocument: async (path) => locate(path),
    loadDocument: async (path, content, encoding) => contents.load(path, await sources.open(path), content, encoding),
    storeDocument: async (path, revision, how) => {
      const { readFrom } = how;
      const target = await sources.open(path);
      const isElsewhere = readFrom !== undefined && readFrom !== path;
      // Save As must work even when the original has become unreadable.
      const original = isElsewhere ? await sources.open(readFrom).catch(() => undefined) : target;
      return contents.store(path, target, revision, how, readFrom === undefined ? undefined : original);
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
      // Each new page calls this first. The providers that ran in the previous page have ended with it, so forget them.
      sources = new Sources(options);
      return drafts().read();
    },
    keepDraft: async (draft) => drafts().keep(draft),
    amendDraft: async (path, edits, dirty) => drafts().amend(path, edits, dirty),
    dropDraft: async (path) => drafts().drop(path),
    flushDrafts: async () => made?.flush(),
  };
}
