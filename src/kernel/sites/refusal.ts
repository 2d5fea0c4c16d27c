import { messages } from '../../protocol/messages';
import type { Values } from '../../protocol/messages/icu';

/** A refusal whose message is one sentence for the user. */
export class SiteError extends Error {
  override name = 'SiteError';
}

export function refusal(key: string, values?: Values, cause?: unknown): SiteError {
  return new SiteError(messages.get(key, values), cause === undefined ? undefined : { cause });
}
