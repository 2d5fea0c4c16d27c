/** Ed25519 keys, in the forms that The Update Framework needs. */
import { createHash, createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject, sign } from 'node:crypto';
import { Key, type Metadata, type Root, Signature } from '@tufjs/models';

export interface SigningKey {
  readonly publicKey: string;
  sign(data: Buffer): Signature;
}

/** In PKCS #8, as OpenSSL writes it. */
export function generatePrivateKey(): string {
  return generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
}

/** Nothing if the text is not an Ed25519 private key. */
export function parsePrivateKey(text: string): SigningKey | undefined {
  let key: KeyObject;
  try {
    key = createPrivateKey(text);
  } catch {
    return undefined;
  }
  if (key.asymmetricKeyType !== 'ed25519') return undefined;
  const publicKey = Buffer.from(createPublicKey(key).export({ format: 'jwk' }).x!, 'base64url').toString('hex');
  const { keyID } = toTufKey(publicKey);
  return { publicKey, sign: (data) => new Signature({ keyID, sig: sign(null, data, key).toString('hex') }) };
}

/** Its id is the hash of its canonical JSON, as the specification asks. */
export function toTufKey(publicKey: string): Key {
  const canonical = JSON.stringify({ keytype: 'ed25519', keyval: { public: publicKey }, scheme: 'ed25519' });
  return Key.fromJSON(sha256(canonical), JSON.parse(canonical));
}

/** The public key that a root names for the site. */
export function keyOf({ signed }: Metadata<Root>): string | undefined {
  return signed.keys[signed.roles.root?.keyIDs[0] ?? '']?.keyVal.public;
}

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}
