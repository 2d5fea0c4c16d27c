import { Refusal, START } from './problems';

const MIB = 1024 * 1024;

/** These limits are far above real use. Each is checked before the work that it limits is done. */
export const LIMITS = {
  descriptorBytes: 8 * MIB,
  nestingDepth: 200,
  elements: 250_000,
  attributes: 1000,
  entityCharacters: 1_000_000,
  archiveBytes: 512 * MIB,
  archiveEntries: 50_000,
} as const;

export function inMebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MIB)} MiB`;
}

export function refuseLargeDescriptor(bytes: number): void {
  if (bytes <= LIMITS.descriptorBytes) return;
  const message = `The file has ${inMebibytes(bytes)}, past the limit of ${inMebibytes(LIMITS.descriptorBytes)} for a descriptor.`;
  throw new Refusal('limit-exceeded', START, message, 'Move its data into a resource file, or split the bundle.');
}
