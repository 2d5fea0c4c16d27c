import type { Location, Message } from 'esbuild';
import { CompilerDied, messagesOf } from '../../node-host/modules/esbuild';
import { didYouMean } from '../../util/suggest';
import { listOf } from '../descriptors/problems';
import { type Job, pathIn } from './job';
import type { Diagnostic } from './program';

type Place = Pick<Job, 'root' | 'path'>;

/** Turns any error that has ended a compilation into diagnostics. */
export function diagnosticsOf(error: unknown, place: Place): Diagnostic[] {
  const at = { file: place.path, line: 1, column: 1 };
  if (error instanceof CompilerDied) {
    const remedy = 'See whether memory is short or a virus scanner ends esbuild, then reload the bundle.';
    return [{ code: 'compiler-failed', message: error.message, remedy, ...at }];
  }
  const messages = 'errors' in Object(error) ? messagesOf(error) : [{ text: String(error), location: null }];
  return messages.map((message) => toDiagnostic(message, place));
}

export function toDiagnostic(
  { text, location }: Pick<Message, 'text' | 'location'>,
  { root, path }: Place,
): Diagnostic {
  return {
    code: 'compile-error',
    message: text,
    remedy: text.includes('experimental decorators')
      ? `Set "experimentalDecorators" in a tsconfig.json in the bundle's own folder.`
      : 'Correct the code and save it.',
    file: location ? pathIn(root, location.file) : path,
    ...positionOf(location),
  };
}

/** esbuild counts columns in bytes, from 0. */
export function positionOf(location: Location | null): { line: number; column: number } {
  if (!location) return { line: 1, column: 1 };
  const before = Buffer.from(location.lineText).subarray(0, location.column).toString();
  return { line: location.line, column: before.length + 1 };
}

export function explainMissingExport(
  from: string,
  name: string,
  exported: readonly string[],
): Pick<Diagnostic, 'code' | 'message' | 'remedy'> {
  const choice = exported.length > 0 ? `It exports ${listOf(exported)}.` : 'It exports only types, or nothing.';
  return {
    code: 'missing-export',
    message: `${from} does not export "${name}".`,
    remedy: didYouMean(name, exported) ?? (exported.length > 20 ? 'Correct the name.' : choice),
  };
}
