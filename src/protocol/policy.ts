/** What a bundle may declare beyond the window's policy, and how the main process and the window enforce it. */
import type { ExtensionData } from './contribution';

export const POLICY_POINT = 'penumbra.workbench.policy';

/** Where the user's own files are served from. It is not the page's origin, so that none of them can run as code. */
export const FILE_ORIGIN = 'penumbra://file';

/** One element at the policy's point. */
export interface Allowance {
  readonly kind: string;
  readonly host?: string;
  readonly reason?: string;
}

/** What the main process has kept the page from doing. `subject` is a URL, or the name of a permission. */
export interface Refusal {
  readonly kind: 'connect' | 'frame' | 'go' | 'open' | 'permission';
  readonly subject: string;
}

/** The page's half of the policy. */
export interface PagePolicy {
  /** Logs it against the bundle that is behind it. */
  reportRefusal(refusal: Refusal): void;
  /** Whether it was the user who asked to go to this address, or to open it. */
  isUsersWish(refusal: Refusal): boolean;
  /** Says which bundles declare `eval`, when that no longer agrees with the policy that the page came with. */
  changeEval(bundles: readonly string[]): void;
}

const HOST =
  /^(?:(?<scheme>https?|wss?):\/\/)?(?<any>\*\.|\*(?=[:/]|$))?(?<name>[^\s*/:?#@\\[]*|\[[\da-f:.]+\])(?::(?<port>\d+|\*))?\/?$/i;

export function allowancesIn(extensions: readonly ExtensionData[]): Allowance[] {
  return extensions
    .filter(({ point }) => point === POLICY_POINT)
    .flatMap(({ elements }) => elements)
    .map(({ name, attributes: { host, reason } }) => ({ kind: name, host, reason }));
}

/** Reads `[scheme://]name[:port]` into a test for URLs. Gives nothing if it is not of that form. */
export function parseHost(text: string): ((url: URL) => boolean) | undefined {
  const { scheme = 'https', any = '', name = '', port = '' } = HOST.exec(text.trim())?.groups ?? {};
  const spelled = `${scheme}://${any === '*' ? 'any' : name}:${port === '*' ? '' : port}`;
  if ((any !== '*' && !name) || !URL.canParse(spelled)) return undefined;
  const wanted = new URL(spelled);
  const hasName = ({ hostname }: URL): boolean =>
    any === '*' || (any ? hostname.endsWith(`.${wanted.hostname}`) : hostname === wanted.hostname);
  return (url) => isSecure(url) === isSecure(wanted) && hasName(url) && (port === '*' || url.port === wanted.port);
}

function isSecure({ protocol }: URL): boolean {
  return protocol === 'https:' || protocol === 'wss:';
}
