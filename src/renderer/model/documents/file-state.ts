/**
 * How a document stands to its file, as a state machine.
 *
 * | State        | Means                                                        | Comes from                  |
 * | ------------ | ------------------------------------------------------------ | --------------------------- |
 * | `new`        | There is no file yet                                         | Opening a missing file      |
 * | `recovered`  | Unsaved work from before, not yet compared with the file     | A launch                    |
 * | `current`    | The file is the version that the text stems from             | Opening, saving, reverting  |
 * | `changed`    | Somebody else has changed the file, and the user the text    | Any look at the file        |
 * | `deleted`    | The file is gone, so the text is the only copy               | Any look at the file        |
 * | `unreadable` | The last look failed. The next one goes on from `before`     | Any look at the file        |
 */
import type { Draft, Revision } from '../../../protocol/documents';

/** The version of the file that a document's text stems from. */
export interface Base {
  /** Absent where there was no file. */
  readonly stamp?: string;
  /** Absent for recovered work, unless its file is still that version. */
  readonly text?: string;
}

type Readable = { readonly kind: 'new' | 'recovered' | 'current' | 'changed' | 'deleted'; readonly base: Base };

export type FileState =
  Readable | { readonly kind: 'unreadable'; readonly base: Base; readonly fault: string; readonly before: Readable };

/** After opening, saving or reverting. */
export function basedOn({ stamp, text }: Base): FileState {
  return { kind: stamp === undefined ? 'new' : 'current', base: { stamp, text } };
}

export function recovered({ stamp, text, untouched }: Draft): FileState {
  return untouched ? { kind: 'deleted', base: { stamp, text } } : { kind: 'recovered', base: { stamp } };
}

/**
 * After a look at the file. `wouldLose` says whether the user has changes that the file's text lacks. If they have
 * none, a changed file gives `'reload'`: the document takes its text. A look that shows nothing new gives `state` itself.
 */
export function afterReading(state: FileState, found: Revision, wouldLose: () => boolean): FileState | 'reload' {
  const { kind, base } = state;
  const become = (next: Readable['kind']): FileState => (next === kind ? state : { kind: next, base });
  if (found.stamp === base.stamp) return kind === 'current' || kind === 'new' ? state : basedOn(found);
  if (found.stamp === undefined) return become('deleted');
  return wouldLose() ? become('changed') : 'reload';
}

export function afterFailing(state: FileState, fault: string): FileState {
  if (state.kind !== 'unreadable') return { kind: 'unreadable', base: state.base, fault, before: state };
  return state.fault === fault ? state : { ...state, fault };
}

export function isDeleted(state: FileState): boolean {
  return (state.kind === 'unreadable' ? state.before : state).kind === 'deleted';
}
