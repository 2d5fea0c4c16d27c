/** Electron's `safeStorage`, used only where it really is safe. */
import { safeStorage } from 'electron';
import type { Keyring } from '../kernel/stores/secrets';
import { namedError } from '../util/errors';

/** On Linux without a keyring, Chromium may encrypt with a key that everybody knows. It marks such data like this. */
const PUBLIC_KEY_MARK = 'v10';

/** Electron 45 deprecates the synchronous methods, and Electron 33 has only those. */
const isAsync = (): boolean => 'encryptStringAsync' in safeStorage;

export const keyring: Keyring = {
  encrypt,
  decrypt: async (encrypted) => {
    // This tells a missing keyring from data that does not fit the key.
    await encrypt('probe');
    return isAsync() ? (await safeStorage.decryptStringAsync(encrypted)).result : safeStorage.decryptString(encrypted);
  },
};

async function encrypt(text: string): Promise<Buffer> {
  if (isAsync() ? await safeStorage.isAsyncEncryptionAvailable() : safeStorage.isEncryptionAvailable()) {
    const encrypted = isAsync() ? await safeStorage.encryptStringAsync(text) : safeStorage.encryptString(text);
    if (process.platform !== 'linux' || !encrypted.toString('latin1').startsWith(PUBLIC_KEY_MARK)) return encrypted;
  }
  throw namedError('NoKeyring', 'The system has no keyring, or it is locked, so secrets cannot be stored or read');
}
