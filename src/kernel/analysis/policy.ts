import type { ElementData } from '../../protocol/contribution';
import { parseHost } from '../../protocol/policy';
import { type Explanation, quote } from '../descriptors/problems';

/** Checks what the schema of `<connect>` and `<frame>` cannot: that `host` is a host and nothing more. */
export function checkAllowance({ name, attributes }: ElementData): [attribute: string, Explanation] | undefined {
  if (attributes.host === undefined || parseHost(attributes.host)) return undefined;
  return [
    'host',
    {
      code: 'invalid-value',
      message: `"host" of <${name}> is ${quote(attributes.host)}, but must be one host, without a path.`,
      remedy: 'Write it like api.example.com, *.example.com or http://localhost:8080.',
    },
  ];
}
