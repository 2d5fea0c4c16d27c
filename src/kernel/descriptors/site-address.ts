/** How a site is named: by its URL and its public key. */
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/**
 * The canonical form of a site's URL or folder path, ending in a slash. Nothing if the text cannot be a site's address.
 */
export function toSiteUrl(given: string): string | undefined {
  const text = given.trim();
  try {
    const url = /^[a-z][\w+.-]+:/i.test(text) ? new URL(text) : pathToFileURL(resolve(text));
    if (!text || !/^(https?|file):$/.test(url.protocol) || url.username || url.search) return undefined;
    // This throws for a file URL that is no path on this system.
    if (url.protocol === 'file:') fileURLToPath(url);
    url.hash = '';
    return url.href.replace(/\/*$/, '/');
  } catch {
    return undefined;
  }
}

/** A site's URL as people write it, which for a folder is its path. */
export function displayUrl(url: string): string {
  return url.startsWith('file:') ? resolve(fileURLToPath(url)) : url;
}

/** The canonical form of an Ed25519 public key, which is 64 hexadecimal digits. Nothing if the text is not a key. */
export function toPublicKey(given: string): string | undefined {
  const text = given.replace(/\s/g, '').toLowerCase();
  return /^[\da-f]{64}$/.test(text) ? text : undefined;
}
