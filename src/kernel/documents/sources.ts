/** Where documents' bytes come from: a file, a file in a bundle's archive, or a bundle's provider. */
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ConfigurationElement, DocumentProvider, Registry } from '../../api';
import { WORKBENCH } from '../../protocol';
import { type Location, schemeOf, UNTITLED } from '../../protocol/documents';
import { asBuffer } from '../descriptors/text';
import { codeOf, writeAtomically } from '../disk/atomic';
import { PLATFORM_FOLDER } from '../installation';
import { isInside } from '../paths';

const LARGEST_MIB = 50;

export interface Source {
  /** Absent where there is no such file. */
  readonly bytes?: Buffer;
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
  return { path, identity: realPathOf(path) };
}

function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}

export function checkSize(bytes: number): void {
  if (bytes <= LARGEST_MIB * 2 ** 20) return;
  throw new Error(`it has ${Math.ceil(bytes / 2 ** 20)} MiB, and a document may have ${LARGEST_MIB} MiB`);
}

export class Sources {
  private readonly providers = new WeakMap<ConfigurationElement, Promise<DocumentProvider>>();

  constructor(private readonly origins: Origins) {}

  async open(path: string): Promise<Source> {
    const scheme = schemeOf(path);
    if (scheme === UNTITLED) return { write: () => Promise.reject(new Error('it has no file yet')) };
    return scheme ? this.openProvided(scheme, path) : this.openFile(path);
  }

  private openFile(path: string): Source {
    const packed = isBelowFile(path) ? this.origins.readPacked(path) : undefined;
    if (packed) return { bytes: asBuffer(packed) };
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is no ordinary file');
    checkSize(stats?.size ?? 0);
    const bytes = stats && readFileSync(path);
    if (isInside(realPathOf(PLATFORM_FOLDER), realPathOf(path))) return { bytes };
    return { bytes, write: (content) => writeFile(path, content) };
  }

  private async openProvided(scheme: string, uri: string): Promise<Source> {
    const element = this.origins
      .providers()
      .getConfigurationElementsFor(`${WORKBENCH}.documents`)
      .find(({ attributes }) => attributes.scheme?.toLowerCase() === scheme);
    if (!element) throw new Error(`no bundle provides documents under "${scheme}:"`);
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
    if (!provider.write) return { bytes };
    return { bytes, write: (saved) => provider.write?.(uri, isText ? saved.toString() : new Uint8Array(saved)) };
  }
}

function isBelowFile(path: string): boolean {
  const parent = dirname(path);
  return existsSync(parent) ? statSync(parent).isFile() : parent !== path && isBelowFile(parent);
}

function writeFile(path: string, content: Buffer): void {
  // The system would let root write to it.
  const isProtected = ((statSync(path, { throwIfNoEntry: false })?.mode ?? 0o200) & 0o222) === 0;
  if (isProtected) throw new Error('it is read-only');
  try {
    writeAtomically(path, content);
  } catch (error) {
    const code = codeOf(error);
    if (code === 'ENOSPC' || code === 'EDQUOT') throw new Error('the disk is full', { cause: error });
    if (['EACCES', 'EPERM', 'EROFS'].includes(code)) throw new Error('it or its folder is read-only', { cause: error });
    throw error;
  }
}
