import type { Problem, Severity } from '../../api';
import type { Position } from '../../protocol/contribution';

/** Every problem that descriptors can have. Where Eclipse's PDE knows the problem, the severity is its default. */
export const SEVERITIES = {
  'unreadable-file': 'error',
  'limit-exceeded': 'error',
  'malformed-archive': 'error',
  'unsupported-archive': 'warning',
  'missing-manifest': 'error',
  'nested-bundle': 'error',
  'not-a-bundle': 'warning',
  'ignored-descriptor': 'warning',
  'malformed-manifest': 'error',
  'manifest-blank-line': 'error',
  'duplicate-header': 'warning',
  'unknown-header': 'warning',
  'malformed-xml': 'error',
  'malformed-properties': 'warning',
  'missing-message': 'error',
  'missing-key': 'warning',
  'malformed-message': 'warning',
  'placeholder-mismatch': 'warning',
  'missing-translation': 'warning',
  'guessed-encoding': 'warning',
  'wrong-root': 'error',
  'missing-dependency': 'error',
  'wrong-version': 'error',
  'attribute-mismatch': 'error',
  'unresolved-dependency': 'error',
  'dependency-cycle': 'error',
  'singleton-conflict': 'warning',
  'duplicate-bundle': 'warning',
  'unknown-point': 'error',
  'point-unavailable': 'warning',
  'prefixed-point-id': 'warning',
  'duplicate-point': 'error',
  'internal-point': 'warning',
  'schema-not-found': 'warning',
  'invalid-schema': 'warning',
  'unknown-element': 'warning',
  'unknown-attribute': 'warning',
  'missing-attribute': 'error',
  'invalid-value': 'error',
  'too-few-elements': 'warning',
  'too-many-elements': 'warning',
  deprecated: 'warning',
  'duplicate-id': 'error',
  'unknown-identifier': 'warning',
  'invalid-key': 'warning',
  'key-conflict': 'warning',
  'invalid-condition': 'error',
  'unknown-context-key': 'warning',
  'resource-not-found': 'warning',
  'class-not-found': 'warning',
  'ambiguous-class': 'error',
  'invalid-activator': 'error',
  'package-not-found': 'warning',
  'package-not-exported': 'error',
  'package-not-wired': 'error',
  'package-on-other-side': 'error',
  'unknown-package': 'error',
} as const satisfies Record<string, Severity>;

export type Code = keyof typeof SEVERITIES;

export interface Explanation {
  readonly code: Code;
  readonly message: string;
  readonly remedy: string;
}

/** A problem without its file's name, so that the code which finds it need not know that name. */
export interface Fault extends Explanation, Position {}

export const START: Position = { line: 1, column: 1 };

export function fault(code: Code, { line, column }: Position, message: string, remedy: string): Fault {
  return { code, line, column, message, remedy };
}

export function problemIn(bundle: string, file: string, { code, line, column, message, remedy }: Fault): Problem {
  return { severity: SEVERITIES[code], code, bundle, file, line, column, message, remedy };
}

/** Thrown to stop reading a file that cannot be used. */
export class Refusal extends Error {
  readonly fault: Fault;

  constructor(code: Code, position: Position, message: string, remedy: string) {
    super(message);
    this.fault = fault(code, position, message, remedy);
  }
}

/** What an error from reading a file means to the user. Anything but a refusal or a system error is thrown on. */
export function faultOf(error: unknown): Fault {
  if (error instanceof Refusal) return error.fault;
  if (!(error instanceof Error && 'syscall' in error)) throw error;
  return fault(
    'unreadable-file',
    START,
    `It cannot be read: ${error.message}`,
    'Check that it exists and that you may read it.',
  );
}

/** Text from a file, in quotes and short enough for a message. */
export function quote(text: string): string {
  return `"${text.length > 200 ? `${text.slice(0, 200)}…` : text}"`;
}

/** Such as `a, b and c`. A long list is cut short. */
export function listOf(items: readonly string[], conjunction: 'and' | 'or' = 'and', most: number = 12): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}` : shown.join('');
}
