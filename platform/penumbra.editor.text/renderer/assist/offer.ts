/** Completion and hover, both from one function that says what may stand at a position. */
import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
  snippet,
} from '@codemirror/autocomplete';
import { EditorState, type Extension } from '@codemirror/state';
import { type EditorView, hoverTooltip, type Tooltip } from '@codemirror/view';
import { clip } from 'penumbra.widgets.internal';

export interface Choice {
  readonly label: string;
  /** A few words, shown beside the label. */
  readonly detail?: string;
  /** Plain text, shown for the selected choice and on hovering. */
  readonly about?: string | (() => Promise<string | undefined>);
  /** What to write in place of a bare label. `${}` marks each place that is left to fill in. */
  readonly template?: string;
  /** From -1 to 1. Higher ones are listed first. */
  readonly rank?: number;
  /** It is there already and may not be repeated, so it is explained but not offered. */
  readonly taken?: boolean;
}

/** A name or value in the text, which may be empty or half written. */
export interface Slot {
  readonly from: number;
  readonly to: number;
  /** Whether the choices are listed before a first letter is typed. */
  readonly eager: boolean;
  /** Whether the text already has what a choice's template would add. */
  readonly furnished?: boolean;
  choices(): readonly Choice[] | Promise<readonly Choice[]>;
}

export type SlotFinder = (state: EditorState, position: number) => Slot | undefined;

/** A manifest's parameter is the same one whatever its value. */
export function nameOf(label: string): string {
  return label.replace(/:?=.*/, '');
}

export function offer(slotAt: SlotFinder): Extension {
  const data = [{ autocomplete: (context: CompletionContext) => complete(slotAt, context) }];
  return [EditorState.languageData.of(() => data), hoverTooltip((view, at) => explain(slotAt, view, at))];
}

async function complete(slotAt: SlotFinder, context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const slot = slotAt(state, pos);
  if (!slot || !(explicit || slot.eager || pos > slot.from)) return null;
  const choices = (await slot.choices()).filter(({ taken }) => !taken);
  const options = choices.map((choice) => toCompletion(choice, slot.furnished, slot.to - pos));
  return { from: slot.from, options, validFor: /^[\w./-]*$/ };
}

/** `rest` is how much of the old name follows the cursor. It is replaced too. */
function toCompletion(choice: Choice, furnished: boolean | undefined, rest: number): Completion {
  const { label, detail, rank = 0 } = choice;
  const template = furnished ? undefined : choice.template;
  return {
    label,
    detail,
    boost: rank * 50,
    type: template?.includes('${}') ? 'opening' : undefined,
    info: () => draw(choice),
    apply: (view, completion, from, to) => {
      if (template) snippet(template)(view, completion, from, to + rest);
      else view.dispatch(insertCompletionText(view.state, label, from, to + rest));
    },
  };
}

async function explain(slotAt: SlotFinder, { state }: EditorView, position: number): Promise<Tooltip | null> {
  const slot = slotAt(state, position);
  if (!slot) return null;
  const written = nameOf(state.sliceDoc(slot.from, slot.to));
  const choice = (await slot.choices()).find(({ label }) => nameOf(label) === written);
  const dom = choice && (await draw(choice, choice.detail));
  return dom ? { pos: slot.from, end: slot.to, above: true, create: () => ({ dom }) } : null;
}

async function draw({ about }: Choice, heading?: string): Promise<HTMLElement | null> {
  const text = typeof about === 'function' ? await about() : about;
  if (!text && !heading) return null;
  const dom = Object.assign(document.createElement('div'), { className: 'text-about' });
  if (heading)
    dom.append(Object.assign(document.createElement('div'), { className: 'pn-muted', textContent: heading }));
  dom.append(clip(text ?? '', 1000));
  return dom;
}
