import { join } from 'node:path';
import { messageOf, namedError } from '../../util/errors';
import { isString, tableOf } from '../../util/guards';
import { once } from '../../util/once';
import { setEntry } from './settings';
import { Store } from './store';

/** The system's encryption. Both methods reject with `NoKeyring` if it has no safe place for its key. */
export interface Keyring {
  encrypt(text: string): Promise<Buffer>;
  decrypt(encrypted: Buffer): Promise<string>;
}

/** The longest key and the longest value, in characters. The whole file is written at each change. */
const KEY_LIMIT = 1000;
const VALUE_LIMIT = 100_000;

type Entries = Readonly<Record<string, string>>;

/** secrets.json, where each entry is `bundle/key` and the encrypted value in base64. It is read at the first use. */
export class SecretStore {
  private readonly store: () => Store<Entries>;
  /** Calls take effect in the order in which they were made, although encrypting takes its time. */
  private latest: Promise<unknown> = Promise.resolve();

  constructor(
    dataFolder: string,
    private readonly keyring: Keyring | undefined,
    report: (message: string) => void,
  ) {
    const format = { version: 1, initial: {}, isValid: tableOf(isString) };
    this.store = once(() => new Store<Entries>(join(dataFolder, 'secrets.json'), format, report));
  }

  get(bundle: string, key: string): Promise<string | undefined> {
    return this.inTurn(async () => {
      const stored = this.store().value[entryName(bundle, key)];
      if (stored === undefined) return undefined;
      try {
        return JSON.parse(await this.requireKeyring().decrypt(Buffer.from(stored, 'base64'))) as string;
      } catch (error) {
        if ((error as Error).name === 'NoKeyring') throw error;
        const cause = 'It was stored by another user, on another machine, or with a keyring that has been reset';
        throw namedError('UnreadableSecret', `The secret "${key}" cannot be read. ${cause}. (${messageOf(error)})`);
      }
    });
  }

  set(bundle: string, key: string, value: string): Promise<void> {
    return this.inTurn(async () => {
      const name = entryName(bundle, key);
      if (value.length > VALUE_LIMIT) throw new RangeError(`A secret may have at most ${VALUE_LIMIT} characters`);
      // As JSON, so that an empty text and half a surrogate pair come back as they were.
      const encrypted = await this.requireKeyring().encrypt(JSON.stringify(value));
      setEntry(this.store(), name, encrypted.toString('base64'));
    });
  }

  delete(bundle: string, key: string): Promise<void> {
    return this.inTurn(async () => setEntry(this.store(), entryName(bundle, key), undefined));
  }

  private requireKeyring(): Keyring {
    if (!this.keyring) throw namedError('NoKeyring', 'A headless run cannot reach the keyring, so it has no secrets');
    return this.keyring;
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.latest.then(work, work);
    this.latest = result;
    return result;
  }
}

function entryName(bundle: string, key: string): string {
  if (key === '' || key.length > KEY_LIMIT) throw new RangeError(`A secret's key has 1 to ${KEY_LIMIT} characters`);
  return `${bundle}/${key}`;
}
