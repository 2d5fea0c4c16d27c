import { registry, type SourceLocation, type Variables } from 'penumbra-rcp';
import type { ActionHandler } from '../common/index';

const POINT = 'penumbra.actions.handlers';

interface Declaration {
  readonly contributor: string;
  readonly location: SourceLocation;
  createExecutableExtension(name: 'handlerClass'): Promise<ActionHandler>;
}

/** An element leaves the registry with its bundle, and takes its handler along. */
const handlers = new WeakMap<Declaration, Promise<ActionHandler>>();

/** What stands behind `actions.run` in both processes. */
export class ActionManager {
  static get ids(): string[] {
    return registry.getConfigurationElementsFor(POINT).map((element) => String(element.getAttribute('id')));
  }

  static async run(id: string, variables: Variables): Promise<unknown> {
    const declaration = registry.getConfigurationElementsFor(POINT).find((one) => one.getAttribute('id') === id);
    if (!declaration) throw new Error(`No action handler has the id "${id}".`);
    const wasKnown = handlers.has(declaration);
    const handler = await handlerFor(declaration);
    if (typeof handler.run !== 'function') {
      const { file, line } = declaration.location;
      throw new TypeError(`The handler of ${id} in ${declaration.contributor} has no run() method (${file}:${line})`);
    }
    try {
      return await handler.run(variables);
    } catch (error) {
      if (!wasKnown || !isFromEarlierPage(handler, error)) throw error;
      handlers.delete(declaration);
      return ActionManager.run(id, variables);
    }
  }
}

function handlerFor(declaration: Declaration): Promise<ActionHandler> {
  let handler = handlers.get(declaration);
  if (!handler) {
    handler = declaration.createExecutableExtension('handlerClass');
    handlers.set(declaration, handler);
    handler.catch(() => handlers.delete(declaration));
  }
  return handler;
}

/** Whether a call was not even sent, because the handler was a proxy into a window that has been reloaded since. */
function isFromEarlierPage(handler: ActionHandler, error: unknown): boolean {
  const { name, sent } = (error ?? {}) as { name?: string; sent?: boolean };
  return name === 'Disconnected' && sent === false && handler.constructor === Object;
}
