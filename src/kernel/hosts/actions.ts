import type { Variables } from '../../api';
import { withSuggestion } from '../../util/suggest';
import type { Kernel } from '../kernel';

const BUNDLE = 'penumbra.actions';
const POINT = 'penumbra.actions.handlers';

interface Manager {
  readonly ids: readonly string[];
  run(id: string, variables: Variables): Promise<unknown>;
}

/** Hands a call to the one manager, in the bundle that declares the point, or says why no handler is there. */
export async function runAction(kernel: Kernel, id: string, variables: Variables): Promise<unknown> {
  const { run } = kernel.lifecycle.platformRun(BUNDLE);
  const manager = (await kernel.host.loadHere(run, { className: `${BUNDLE}.ActionManager` })).exported as Manager;
  const { ids } = manager;
  if (ids.includes(id)) return manager.run(id, variables);

  const owner = kernel.lifecycle.all.find(({ resolved }) =>
    resolved.contribution.extensions.some(
      ({ point, elements }) => point === POINT && elements.some(({ attributes }) => attributes.id === id),
    ),
  );
  if (owner) throw new Error(`The handler of "${id}" in ${owner.id} needs the window, and the run is headless.`);
  throw new Error(withSuggestion(`No action handler has the id "${id}".`, id, ids));
}
