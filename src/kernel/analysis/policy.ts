import type { ElementData } from '../../protocol/contribution';
import { parseHost } from '../../protocol/policy';
import { invalidValue, type Objection } from './report';

/** Checks what the schema of `<connect>` and `<frame>` cannot: that `host` is a host and nothing more. */
export function checkAllowance(element: ElementData): Objection | undefined {
  const { host } = element.attributes;
  if (host === undefined || parseHost(host)) return undefined;
  const remedy = 'Write it like api.example.com, *.example.com or http://localhost:8080.';
  return invalidValue(element, 'host', 'one host, without a path', remedy);
}
