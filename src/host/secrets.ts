import type { Secrets } from '../api';
import type { KernelServices } from '../protocol';

/** One bundle's `secrets`. An error never repeats a value, since errors end up in the log. */
export function createSecrets(
  kernel: Pick<KernelServices, 'getSecret' | 'setSecret' | 'deleteSecret'>,
  run: number,
): Secrets {
  return {
    get: async (key) => kernel.getSecret(run, asText('key', key)),
    set: async (key, value) => kernel.setSecret(run, asText('key', key), asText('value', value)),
    delete: async (key) => kernel.deleteSecret(run, asText('key', key)),
  };
}

function asText(role: string, given: unknown): string {
  if (typeof given === 'string') return given;
  throw new TypeError(`The ${role} of a secret must be a string, and this is of type ${typeof given}`);
}
