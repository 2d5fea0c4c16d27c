import type { Variables } from '../../api';
import { withSuggestion } from '../../util/suggest';
import type { Guests } from '../../host/guests';
import type { Lifecycle } from '../lifecycle/lifecycle';

const BUNDLE = 'penumbra.actions';
const POINT = 'penumbra.actions.handlers';

interface Manager {
  readonly ids: readonly string[];
  run(id: string, variables: Variables): Promise<unknown>;
}

/** Hands a call to the one manager, in the bundle that declares the point, or says why no handler is there. */
export async function runAction(
  lifecycle: Pick<Lifecycle, 'all' | 'platformRun'>,
  guests: Pick<Guests, 'loadHere'>,
  id: string,
  variables: Variables,
): Promise<unknown> {
  const { run } = lifecycle.platformRun(BUNDLE);
  const manager = (await guests.loadHere(run, { className: `${BUNDLE}.ActionManager` })).exported as Manager;
  const { ids } = manager;
  if (ids.includes(id)) return manager.run(id, variables);

  const owner = lifecycle.all.find(({ resolved }) =>
    resolved.contribution.extensions.some(
      ({ point, elements }) => point === POINT && elements.some(({ attributes }) => attributes.id === id),
    ),
  );
  if (owner) throw new Error(`The handler of "${id}" in ${owner.id} needs the window, and the run is headless.`);
  throw new Error(withSuggestion(`No action handler has the id "${id}".`, id, ids));
}
