/** The window's end of what bundles ask of dialogs and commands. */
import type { DialogProps } from '../../api';
import type { Interaction } from '../../protocol/interaction';
import { isNamed } from '../../util/errors';
import type { Commands } from '../model/commands/commands';
import type { DialogRequest, Dialogs } from '../model/dialogs';
import type { WorkbenchContext } from './context';
import { asComponent } from './component';

export function createInteraction(
  { loadedBundle }: Pick<WorkbenchContext, 'loadedBundle'>,
  dialogs: Dialogs,
  commands: Commands,
): Interaction {
  const keys = new Map<string, () => void>();
  return {
    openDialog: async (run, dialog) => {
      const loaded = loadedBundle(run);
      if (!loaded) return undefined;
      const { scope, api } = loaded;
      const ending = new AbortController();
      let failure: { error: unknown } | undefined;
      const fail = (error: unknown): void => {
        if (ending.signal.aborted) scope.blame('A dialog failed', error);
        failure = { error };
        ending.abort();
      };
      const name = 'title' in dialog ? dialog.title : dialog.message;
      const disown = scope.own({ kind: 'dialog', name, finish: () => ending.abort() });
      try {
        let request: DialogRequest;
        if (dialog.kind === 'class') {
          const component = asComponent<DialogProps<unknown>>(
            await api.bundle.loadClass(dialog.className),
            dialog.className,
          );
          request = { ...dialog, kind: 'component', bundle: scope.owner.id, component, fail };
        } else request = dialog;
        const answer = await dialogs.open(request, ending.signal);
        if (failure) throw failure.error;
        return answer;
      } catch (error) {
        if (isNamed(error, 'Stopped')) return undefined;
        throw error;
      } finally {
        ending.abort();
        disown();
      }
    },

    executeCommand: (id, variables) => commands.execute(id, variables),

    setContextKey: async (run, key, value) => {
      const scope = loadedBundle(run)?.scope;
      if (!scope) return;
      const release = (): void => {
        keys.delete(key);
        commands.context.setKey(key, undefined);
      };
      keys.get(key)?.();
      if (value === undefined) return release();
      commands.context.setKey(key, value);
      keys.set(key, scope.own({ kind: 'context key', name: key, release }));
    },
  };
}
