import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Content, Form, Revision, Stored, StoreOptions } from '../../protocol/documents';
import { messages } from '../../protocol/messages';
import { encodingNamed } from './codecs';
import { detect, type Detection } from './detect';
import { decode, encode, followDeclaration, isBinary } from './form';
import { RememberedEncodings } from './remembered';
import { checkSize, type Source } from './sources';

/** Reads and writes documents, each in the encoding that is its own. What it has written, it reads back the same. */
export class Contents {
  private opened?: RememberedEncodings;

  constructor(
    private readonly dataFolder: string,
    private readonly report: (message: string) => void,
  ) {}

  async load(path: string, source: Source, content: Content, chosen?: string): Promise<Stored> {
    const bytes = source.bytes ?? Buffer.alloc(0);
    const stamp = stampOf(bytes);
    const rest = { stamp: source.bytes && stamp, readOnly: !source.write };
    if (content === 'bytes') return { ...(await decode(bytes, { encoding: 'bytes' })), ...rest };
    const known = chosen ? { encoding: await demand(chosen, source) } : this.remembered.ofVersion(path, stamp);
    const { text, form } = await decode(bytes, known ?? (await this.detect(path, source, stamp)));
    if ((chosen || !known) && isBinary(text)) throw new Error(messages.get('documents.why.binary'));
    if (chosen && source.bytes) this.remembered.set(path, stamp, form);
    return { text, form, ...rest };
  }

  /** Gives nothing if the target has changed and may not be overwritten. Without an `original`, converts all lines. */
  async store(
    path: string,
    target: Source,
    { text, form: given, stamp: known }: Revision,
    { overwrite, newEndings }: StoreOptions,
    original?: Source,
  ): Promise<Omit<Revision, 'text'> | undefined> {
    if (!target.write) throw new Error(messages.get('documents.why.readOnly'));
    const isKnown = (source?: Source): boolean => source?.bytes !== undefined && stampOf(source.bytes) === known;
    if (target.bytes && !overwrite && !isKnown(target)) return undefined;
    if (given.encoding !== 'bytes' && target.isString) await demand(given.encoding, target);
    const old = isKnown(original) ? original?.bytes : undefined;
    // A provider's string was not decoded by the encoding that it declares. So when it is saved to a file, the
    // declaration still has to be applied.
    const form = target.isString ? given : await followDeclaration(text, given, original?.isString ? undefined : old);
    const bytes = await encode(text, form, form === given ? old : undefined, newEndings);
    checkSize(bytes.length);
    await target.write(bytes);
    const stamp = stampOf(bytes);
    this.remembered.set(path, stamp, (await isEvident(bytes, text, form)) ? undefined : form);
    return { form, stamp };
  }

  private async detect(path: string, { bytes, isString }: Source, stamp: string): Promise<Detection> {
    if (!bytes || isString) return { encoding: 'utf-8' };
    const found = await detect(bytes, this.remembered.chosenFor(path));
    return (found.guessed && this.remembered.ofContent(stamp)) || found;
  }

  private get remembered(): RememberedEncodings {
    return (this.opened ??= new RememberedEncodings(join(this.dataFolder, 'encodings.json'), this.report));
  }
}

async function demand(name: string, { isString }: Source): Promise<string> {
  const encoding = await encodingNamed(name);
  if (!encoding) throw new Error(`there is no encoding named ${name}`);
  if (isString && encoding !== 'utf-8') throw new Error(messages.get('documents.why.noEncoding'));
  return encoding;
}

/** Whether the file would be decoded to this text even if no encoding were remembered for it. */
async function isEvident(bytes: Buffer, text: string, { encoding, guessed }: Form): Promise<boolean> {
  if (encoding === 'bytes') return true;
  if (guessed || isBinary(text)) return false;
  const found = await detect(bytes);
  return !found.guessed && found.encoding === encoding;
}

function stampOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('base64url');
}
