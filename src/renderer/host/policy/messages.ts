/** What the log says of each thing that the policy refuses, and what to do instead. */
import { POLICY_POINT, type Refusal } from '../../../protocol/policy';

const SHOW_FILE = "For a file of the user's, use bundle.getFileUrl(); for one of the bundle's, bundle.getUrl().";

export const NO_EVAL = `The window may not run text as code. ${declare('<eval/>')}`;

export function explainRefusal({ kind, subject }: Refusal): string {
  if (kind === 'permission') return `The window may not have the permission "${subject}". No declaration allows it.`;
  if (subject.startsWith('file:')) return `The window may not load ${subject}. ${SHOW_FILE}`;
  if (kind === 'go' || kind === 'open') {
    const remedy = "Only a web or mail link that the user follows is opened, in the system's browser.";
    return `The window may not ${kind === 'go' ? 'go to' : 'open'} ${subject.replace(/[?#].*/s, '')}. ${remedy}`;
  }
  // The rest of an address may hold a secret.
  const { origin } = new URL(subject);
  return `The window may not ${kind === 'frame' ? 'frame' : 'reach'} ${origin}. ${declare(`<${kind} host="${origin}"/>`)}`;
}

export function explainViolation({ effectiveDirective: directive, blockedURI }: SecurityPolicyViolationEvent): string {
  const refused = (what: string, remedy: string): string =>
    `The window may not ${what}. No declaration allows it. ${remedy}`;
  const address = blockedURI.replace(/[?#].*/s, '');
  if (address === 'eval') return NO_EVAL;
  if (address === 'inline') return refused('run an inline script', 'Put the code into a file, and import that.');
  if (/^(script|worker)-src/.test(directive)) {
    return refused(`run a script from ${address}`, "Put it into the bundle's node_modules, and import it.");
  }
  if (directive === 'form-action') return refused('submit a form', 'Call preventDefault() in its submit handler.');
  return refused(`load ${address || 'this'} (${directive})`, SHOW_FILE);
}

function declare(element: string): string {
  return `To allow it, add to plugin.xml: <extension point="${POLICY_POINT}">${element}</extension>`;
}
