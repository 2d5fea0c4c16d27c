/** Where documents' bytes come from: a file, a file in a bundle's archive, or a bundle's provider. */
import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ConfigurationElement, DocumentProvider, Registry } from '../../api';
import { WORKBENCH } from '../../protocol';
import { type Location, schemeOf, UNTITLED } from '../../protocol/documents';
import { messages } from '../../protocol/messages';
import { asBuffer } from '../descriptors/text';
import { codeOf, NO_ROOM, NOT_ALLOWED } from '../disk/atomic';
import { writeSafely } from '../disk/safe-write';
import { PLATFORM_FOLDER } from '../installation';
import { isInside, realPathOf } from '../paths';

const LARGEST_MIB = 50;

export interface Source {
  /** Absent where there is no such file. */
  readonly bytes?: Buffer;
  /** A provider gave a string, which has no encoding to choose. The bytes are UTF-8, whatever the text declares. */
  readonly isString?: boolean;
  /** Absent for what is read-only by its nature. */
  write?(bytes: Buffer): void | Promise<void>;
}

export interface Origins {
  providers(): Pick<Registry, 'getConfigurationElementsFor'>;
  /** Reads a file of a bundle by a path that may lead into its archive. */
  readPacked(path: string): Uint8Array | undefined;
}

export function locate(given: string): Location {
  const scheme = schemeOf(given);
  if (scheme && scheme !== 'file') return { path: given, identity: given };
  const path = scheme ? fileURLToPath(given) : resolve(given);
  const inode = inodeOf(path);
  return { path, identity: realPathOf(path), ...(inode && { inode }) };
}

function inodeOf(path: string): string | undefined {
  const stats = fs.existsSync(path) ? fs.statSync(path, { bigint: true, throwIfNoEntry: false }) : undefined;
  return stats?.isFile() && stats.nlink > 1 && stats.ino > 0 ? `${stats.dev}:${stats.ino}` : undefined;
}

export function checkSize(bytes: number): void {
  if (bytes <= LARGEST_MIB * 2 ** 20) return;
  throw new Error(messages.get('documents.why.large', { size: Math.ceil(bytes / 2 ** 20), limit: LARGEST_MIB }));
}

export class Sources {
  private readonly providers = new WeakMap<ConfigurationElement, Promise<DocumentProvider>>();

  constructor(private readonly origins: Origins & { readonly dataFolder: string }) {}

  async open(path: string): Promise<Source> {
    const scheme = schemeOf(path);
    if (scheme === UNTITLED) return { write: () => Promise.reject(new Error('it has no file yet')) };
    return scheme ? this.openProvided(scheme, path) : this.openFile(path);
  }

  private openFile(path: string): Source {
    const packed = isBelowFile(path) ? this.origins.readPacked(path) : undefined;
    if (packed) return { bytes: asBuffer(packed) };
    const bytes = readFile(path);
    if (isInside(realPathOf(PLATFORM_FOLDER), realPathOf(path))) return { bytes };
    return { bytes, write: (content) => writeFile(path, content, this.origins.dataFolder) };
  }

  private async openProvided(scheme: string, uri: string): Promise<Source> {
    const element = this.origins
      .providers()
      .getConfigurationElementsFor(`${WORKBENCH}.documents`)
      .find(({ attributes }) => attributes.scheme?.toLowerCase() === scheme);
    if (!element) throw new Error(messages.get('documents.why.noProvider', { scheme }));
    const making =
      this.providers.get(element) ?? (element.createExecutableExtension('class') as Promise<DocumentProvider>);
    this.providers.set(element, making);
    making.catch(() => this.providers.delete(element));
    const provider = await making;
    const content: unknown = await provider.read(uri);
    const isText = typeof content === 'string';
    if (!isText && !(content instanceof Uint8Array)) {
      throw new TypeError(`the provider of ${element.contributor} gave neither a text nor a Uint8Array`);
    }
    const bytes = isText ? Buffer.from(content) : asBuffer(content);
    checkSize(bytes.length);
    if (!provider.write) return { bytes, isString: isText };
    return {
      bytes,
      isString: isText,
      write: (saved) => provider.write?.(uri, isText ? saved.toString() : new Uint8Array(saved)),
    };
  }
}

function isBelowFile(path: string): boolean {
  const parent = dirname(path);
  return fs.existsSync(parent) ? fs.statSync(parent).isFile() : parent !== path && isBelowFile(parent);
}

/** Nothing if there is no such file. */
function readFile(path: string): Buffer | undefined {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (stats.isDirectory()) throw new Error(messages.get('documents.why.folder'));
    if (!stats.isFile()) throw new Error(messages.get('documents.why.special'));
    checkSize(stats.size);
    return fs.readFileSync(path);
  } catch (error) {
    throw inPlainWords(error, messages.get('documents.why.forbidden'));
  }
}

function writeFile(path: string, content: Buffer, dataFolder: string): void {
  // Check the permissions ourselves, because the system would let root write to a read-only file.
  const isProtected = ((fs.statSync(path, { throwIfNoEntry: false })?.mode ?? 0o200) & 0o222) === 0;
  if (isProtected) throw new Error(messages.get('documents.why.readOnly'));
  try {
    writeSafely(path, content, dataFolder);
  } catch (error) {
    throw inPlainWords(error, messages.get('documents.why.folderReadOnly'));
  }
}

/** Replaces the system's commonest errors by texts for the user. `refused` is the text for a lack of permission. */
function inPlainWords(error: unknown, refused: string): unknown {
  const code = codeOf(error);
  if (NO_ROOM.includes(code)) return new Error(messages.get('documents.why.full'), { cause: error });
  if (['EBUSY', 'ETXTBSY'].includes(code)) return new Error(messages.get('documents.why.locked'), { cause: error });
  return NOT_ALLOWED.includes(code) ? new Error(refused, { cause: error }) : error;
}
