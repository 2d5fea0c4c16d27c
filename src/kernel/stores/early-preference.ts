import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../descriptors/text';

/**
 * The user's choice of a text preference, for what must be decided before the stores are open. It is found even in a
 * file that is not valid JSON. The store reports what is wrong with the file.
 */
export function peekPreference(dataFolder: string, id: string): string | undefined {
  try {
    const text = decodeText(readFileSync(join(dataFolder, 'preferences.json')));
    return [...text.matchAll(/"([^"\n]+)"\s*:\s*"([^"\n]*)"/g)].findLast(([, key]) => key === id)?.[2];
  } catch {
    return undefined;
  }
}
