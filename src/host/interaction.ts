import type { PickItem, Workbench } from '../api';
import { isPreferenceValue } from '../protocol/guards';
import type { BundleDialog, Choice, Interaction, WorkbenchLink } from '../protocol/interaction';
import { messages } from '../protocol/messages';
import { TimeoutError, withDeadline } from '../util/async';
import { isRecord } from '../util/guards';
import type { Scope } from './scope';

/** A view may take longer to compile than a `start()` may last, and that must not fail the bundle. */
const SHOW_IN_START_MS = 5000;

/**
 * One bundle's `workbench`. Plug-ins written in JavaScript can pass anything, so every argument that should be text is
 * converted to a string here.
 */
export function createWorkbench(link: WorkbenchLink, scope: Scope): Workbench {
  const { openDialog, executeCommand, setContextKey } = link;
  const { id, run } = scope.owner;
  const open = async (dialog: BundleDialog): Promise<unknown> =>
    scope.state === 'open' ? openDialog(run, dialog) : undefined;
  return {
    ...passOn(link),
    showView: async (view, options) => {
      const shown = link.showView(view, { instance: options?.instance, focus: options?.focus });
      if (!scope.isStarting) return shown;
      await withDeadline(shown, SHOW_IN_START_MS, 'Showing it').catch((error) => {
        if (!(error instanceof TimeoutError)) throw error;
        scope.warn(`start() goes on although the view ${view} has not mounted yet, so the view may miss events.`);
      });
    },
    confirm: async (
      message,
      { detail, ok = messages.get('frame.ok'), cancel = messages.get('frame.cancel'), destructive } = {},
    ) => {
      const buttons = [
        { id: 'cancel', label: String(cancel) },
        { id: 'ok', label: String(ok) },
      ];
      const focus = destructive ? 'cancel' : 'ok';
      return (await open({ kind: 'question', ...wording(message, detail), buttons, focus })) === 'ok';
    },
    prompt: async (message, { detail, value = '', ok = messages.get('frame.ok'), validate } = {}) => {
      const ask = async (text: string, error?: string): Promise<string | undefined> => {
        const answer = await open({ kind: 'text', ...wording(message, detail), value: text, ok: String(ok), error });
        if (typeof answer !== 'string') return undefined;
        const objection = await validate?.(answer);
        return objection ? ask(answer, String(objection)) : answer;
      };
      return ask(String(value));
    },
    pick: async (title, items) => {
      if (!Array.isArray(items)) throw new TypeError('pick() needs a title and an array of items');
      const offered = items.slice();
      const index = await open({ kind: 'pick', title: String(title), choices: offered.map(choiceOf) });
      return typeof index === 'number' ? offered[index] : undefined;
    },
    showDialog: async (title, className, input) => {
      if (typeof className !== 'string') throw new TypeError('showDialog() needs a title and the name of a class');
      return (await open({ kind: 'class', title: String(title), className, input })) as never;
    },
    runCommand: async (command, variables = {}) => {
      if (!isRecord(variables)) throw new TypeError('The variables of a command are an object');
      await executeCommand(String(command), variables);
    },
    setContext: (key, value) => {
      if (!String(key).startsWith(`${id}.`)) throw new TypeError(`The context key "${key}" must begin with "${id}."`);
      if (value !== undefined && !isPreferenceValue(value)) {
        throw new TypeError(`The value of "${key}" must be a string, a number, a boolean or undefined`);
      }
      if (scope.state === 'open') scope.contain(`Setting "${key}"`, () => setContextKey(run, key, value));
    },
  };
}

/** Passes each method on by name, because in another process the link is a proxy, which has no members to spread. */
function passOn(link: WorkbenchLink): Omit<WorkbenchLink, keyof Interaction | 'showView'> {
  const { notify, showPerspective, reveal } = link;
  const { chooseFile, chooseFiles, chooseFolder, chooseSavePath, saveText } = link;
  const files = { chooseFile, chooseFiles, chooseFolder, chooseSavePath, saveText };
  const { openEditor, readDocument, editDocument, moveDocument } = link;
  const editors = { openEditor, readDocument, editDocument, moveDocument };
  return { notify, showPerspective, reveal, ...files, ...editors };
}

function wording(message: string, detail: string | undefined): { message: string; detail?: string } {
  return { message: String(message), detail: detail === undefined ? undefined : String(detail) };
}

function choiceOf(item: PickItem): Choice {
  if (typeof item === 'string') return { label: item };
  if (typeof item?.label !== 'string') throw new TypeError('Each item of pick() is a string, or has a label');
  return { label: item.label, detail: item.detail === undefined ? undefined : String(item.detail) };
}
