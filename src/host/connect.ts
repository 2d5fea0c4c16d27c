import type { CreateRequest } from '../protocol';
import { forward } from '../protocol/rpc';
import { isNamed } from '../util/errors';
import { withSuggestion } from '../util/suggest';
import { methodsOf } from './executable';
import type { Owner } from './scope';

/** A proxy to one instance of a class. It is made at the first call, and again if its host has been replaced. */
export function connect(
  { run, id }: Owner,
  className: string,
  create: (request: CreateRequest) => Promise<object>,
  note: (call: Promise<unknown>) => Promise<unknown>,
): object {
  const data = { name: 'class', attributes: {}, value: String(className), children: [], line: 1, column: 1 };
  let made: Promise<object> | undefined;
  const call = async (method: string, args: unknown[], isRetry = false): Promise<unknown> => {
    const making = (made ??= create({ element: { run, contributor: id, file: id, data }, asIs: true }));
    const forget = (): void => void (made === making && (made = undefined));
    making.catch(forget);
    const instance = await making;
    const member: unknown = Reflect.get(instance, method);
    if (typeof member !== 'function') {
      throw new TypeError(withSuggestion(`${className} has no method ${method}().`, method, methodsOf(instance)));
    }
    try {
      return await member.apply(instance, args);
    } catch (error) {
      const isProxy = instance.constructor === Object;
      if (isRetry || !isProxy || !isNamed(error, 'Disconnected') || Reflect.get(error as Error, 'sent') !== false)
        throw error;
      forget();
      return call(method, args, true);
    }
  };
  return forward((method, args) => note(call(method, args)));
}
