/** Says in TypeScript which keys `messages.get` takes, and which values each needs. */
import type { Analysis, ResolvedBundle } from '../../kernel/model';
import { groupBy } from '../../util/group';
import { originalsIn, textFilesOf } from '../translation/files';
import { placeholdersOf } from '../translation/placeholders';
import { block, documented, HEADING, literal, union } from './source';

/**
 * All the bundles of a folder are one TypeScript project. So if several bundles have the same key, the key accepts the
 * values of any of them.
 */
export function declareMessages(bundles: readonly ResolvedBundle[], { resolved }: Analysis): string {
  // The sources of the bundles that they import from are in the project too.
  const byBundle = new Map(resolved.map((one) => [one.bundle, one]));
  const reached = new Set(bundles);
  for (const { dependencies, laterDependencies } of reached)
    for (const provider of [...dependencies, ...laterDependencies]) reached.add(byBundle.get(provider)!);
  const entries = [...reached].flatMap((bundle) => [...originalsIn(textFilesOf(bundle))]);
  const members = [...groupBy(entries, ([key]) => key)].flatMap(([key, found]) => {
    const texts = [...new Set(found.map(([, text]) => text))];
    return documented(texts, `${literal(key)}: ${union(texts.map(valuesOf))};`);
  });
  return [
    HEADING,
    "export type MessageValue = import('penumbra-rcp').MessageValue;",
    '',
    ...block("declare module 'penumbra-rcp'", block('interface MessageValues', members)),
    '',
  ].join('\n');
}

function valuesOf(text: string): string {
  const placeholders = placeholdersOf(text);
  if (typeof placeholders === 'string' || placeholders.size === 0) return 'Record<string, never>';
  return `{ ${Array.from(placeholders, ([name, type]) => `${literal(name)}: ${type}`).join('; ')} }`;
}
