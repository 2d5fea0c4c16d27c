import type { TextEdit } from '../../../api';

const TYPING_PAUSE_MS = 1000;
const MAX_STEPS = 1000;
const MAX_CHARACTERS = 100_000_000;

export type Direction = 'undo' | 'redo';

interface Step {
  /** Orders the steps of all documents. Changes of one event share it. */
  turn: number;
  /** To be applied from the last to the first. */
  readonly inverses: (readonly TextEdit[])[];
  characters: number;
  readonly composition?: object;
}

let turn = 0;
let isInTurn = false;
/**
 * The history that the latest turn changed, if it changed only one. A run of typing continues as one step only in that
 * case.
 */
let soleAuthor: WeakRef<object> | undefined;

/** Stands for the word that an input method is composing. */
let composition: object | undefined;

/** Makes all that an input method does from now on one step. Gives the function that ends the step. */
export function beginComposition(): () => void {
  const own = (composition = {});
  return () => {
    if (composition === own) composition = undefined;
  };
}

function currentTurn(): number {
  if (!isInTurn) {
    isInTurn = true;
    turn++;
    queueMicrotask(() => (isInTurn = false));
  }
  return turn;
}

/** Tells whether any document has changed between two moments. */
export function lastTurn(): number {
  return turn;
}

/** One document's steps to undo and redo. */
export class History {
  private readonly steps: Record<Direction, Step[]> = { undo: [], redo: [] };
  private characters = 0;
  /** Where and when the next key would continue the last step. */
  private typing?: { readonly caret: number; readonly at: number; readonly deletes: boolean };

  /** The turn of the step that is next in this direction. */
  next(direction: Direction): number | undefined {
    return this.steps[direction].at(-1)?.turn;
  }

  record(edits: readonly TextEdit[], inverse: readonly TextEdit[]): void {
    const { undo, redo } = this.steps;
    const wasAlone = soleAuthor?.deref() === this;
    if (!wasAlone) soleAuthor = isInTurn ? undefined : new WeakRef(this);
    const now = currentTurn();
    let step = undo.at(-1);
    const isTyping = this.noteTyping(edits) && wasAlone;
    const continues = composition ? step?.composition === composition : isTyping;
    if (!step || !(continues || step.turn === now)) {
      undo.push((step = { turn: now, inverses: [], characters: 0, composition }));
    }
    step.turn = now;
    this.add(step, inverse);
    for (const dropped of redo.splice(0)) this.characters -= dropped.characters;
    while (undo.length > MAX_STEPS || (this.characters > MAX_CHARACTERS && undo.length > 1)) {
      this.characters -= undo.shift()?.characters ?? 0;
    }
  }

  /** Makes the next change a step of its own. */
  seal(): void {
    this.typing = undefined;
  }

  /** `apply` gives the edits that undo what it was given. */
  travel(direction: Direction, apply: (edits: readonly TextEdit[]) => readonly TextEdit[]): void {
    const step = this.steps[direction].pop();
    if (!step) return;
    this.seal();
    this.characters -= step.characters;
    const back: Step = { turn: step.turn, inverses: [], characters: 0 };
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push(back);
    for (const edits of step.inverses.toReversed()) this.add(back, apply(edits));
  }

  private add(step: Step, inverse: readonly TextEdit[]): void {
    const characters = inverse.reduce((sum, { insert }) => sum + insert.length, 0);
    step.inverses.push(inverse);
    step.characters += characters;
    this.characters += characters;
  }

  /** Says whether the edits are one more key in a run of typing, or of deleting. */
  private noteTyping([edit, ...others]: readonly TextEdit[]): boolean {
    const last = this.typing;
    this.seal();
    if (!edit || others.length > 0) return false;
    const { from, to, insert } = edit;
    const deletes = insert === '';
    if (deletes ? to - from > 2 : !/^.$/u.test(insert)) return false;
    this.typing = { caret: from + insert.length, at: performance.now(), deletes };
    if (!last || last.deletes !== deletes || this.typing.at - last.at > TYPING_PAUSE_MS) return false;
    return deletes ? last.caret === from || last.caret === to : last.caret === from && from === to;
  }
}
