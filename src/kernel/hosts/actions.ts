import type { ConfigurationElement, Variables } from '../../api';
import type { BundleLoader } from '../../host/bundle-loader';
import type { Registry } from '../../host/registry/registry';
import { namedError } from '../../util/errors';
import { withSuggestion } from '../../util/suggest';
import type { Lifecycle } from '../lifecycle/lifecycle';

const BUNDLE = 'penumbra.actions';
const POINT = 'penumbra.actions.handlers';

interface Manager {
  run(id: string, declaration: ConfigurationElement, variables: Variables): Promise<unknown>;
}

interface Home {
  readonly loader: Pick<BundleLoader, 'loadHere'>;
  readonly registry: Pick<Registry, 'bundles' | 'findElement' | 'getElements'>;
}

/**
 * Hands a call to the action manager, which lives in the bundle that declares the handlers' point. If there is no such
 * handler, the error says why.
 */
export async function runAction(
  lifecycle: Pick<Lifecycle, 'all' | 'platformRun'>,
  { loader, registry }: Home,
  id: string,
  variables: Variables,
): Promise<unknown> {
  const { run } = lifecycle.platformRun(BUNDLE);
  const manager = (await loader.loadHere(run, { className: `${BUNDLE}.ActionManager` })).exported as Manager;
  const declaration = registry.findElement(POINT, id);
  if (declaration) return manager.run(id, declaration, variables);

  const owner = lifecycle.all.find(({ resolved }) =>
    resolved.contribution.extensions.some(
      (one) => one.point === POINT && one.elements.some(({ attributes }) => attributes.id === id),
    ),
  );
  if (owner && !registry.bundles.has(owner.run)) {
    throw namedError('Stopped', `The action "${id}" cannot run: ${owner.id} has stopped.`);
  }
  if (owner) throw new Error(`The handler of "${id}" in ${owner.id} needs the window, and the run is headless.`);
  const ids = registry.getElements(POINT).map(({ attributes }) => attributes.id ?? '');
  throw new Error(withSuggestion(`No action handler has the id "${id}".`, id, ids));
}
