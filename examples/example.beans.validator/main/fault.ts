import type { Complaint } from '../common/index';

/** A finding that does not know its file yet. */
export interface Fault extends Complaint {
  readonly code: string;
  readonly remedy?: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
