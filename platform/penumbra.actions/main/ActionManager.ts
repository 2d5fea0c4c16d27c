import type { SourceLocation, Variables } from 'penumbra-rcp';
import type { ActionHandler } from '../common/index';

interface Declaration {
  readonly contributor: string;
  readonly location: SourceLocation;
  createExecutableExtension(name: 'handlerClass'): Promise<ActionHandler>;
}

/** An element leaves the registry with its bundle, and takes its handler along. */
const handlers = new WeakMap<Declaration, Promise<ActionHandler>>();

/** What stands behind `actions.run` in every process. */
export class ActionManager {
  static async run(id: string, declaration: Declaration, variables: Variables): Promise<unknown> {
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
      return ActionManager.run(id, declaration, variables);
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
