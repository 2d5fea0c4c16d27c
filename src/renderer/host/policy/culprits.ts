/** The browser does not say who made a request, so the page keeps track, and otherwise looks for the address. */
import { type Call, intercept } from '../callers';
import { bundleOf, bundleOfSheet } from '../styles';
import { queryAllWindows } from '../windows';

const MOST_HOSTS = 1000;

/** The bundle whose code last asked for each host. */
const askers = new Map<string, string>();
let workerStarter: string | undefined;

export function watchRequests(): void {
  const noteArgument =
    (index: number) =>
    (call: Call<unknown>): unknown => {
      const given = call.args[index];
      const host = hostOf(given instanceof Request ? given.url : String(given));
      const bundle = host && callerOf(call);
      if (askers.size === MOST_HOSTS) askers.clear();
      if (bundle) askers.set(host, bundle);
      else askers.delete(host);
      return call.proceed();
    };
  for (const name of ['fetch', 'open', 'EventSource', 'WebSocket']) intercept(window, name, noteArgument(0));
  intercept(XMLHttpRequest.prototype, 'open', noteArgument(1));
  intercept(Navigator.prototype, 'sendBeacon', noteArgument(0));
  for (const { prototype } of [HTMLImageElement, HTMLMediaElement]) intercept(prototype, 'src', noteArgument(0));
  intercept(window, 'Worker', (call) => {
    workerStarter = callerOf(call) ?? workerStarter;
    return call.proceed();
  });
}

export function callerOf({ callers }: Call<unknown>): string | undefined {
  return callers().find(Boolean)?.owner.id;
}

/** The bundle that has asked for an address, or that names its host in an element or a style sheet. */
export function culpritOf(url: string): string | undefined {
  const host = hostOf(url);
  if (!host) return undefined;
  const needle = `//${host}`;
  const selector = ['src', 'srcset', 'srcdoc', 'href', 'poster', 'data', 'action', 'content', 'style']
    .map((name) => `[${name}*="${CSS.escape(needle)}" i]`)
    .join();
  const sheets = [...document.styleSheets, ...document.adoptedStyleSheets];
  return (
    askers.get(host) ??
    queryAllWindows(selector).map(bundleOf).find(Boolean) ??
    sheets.filter((sheet) => mentions(sheet, needle)).map(bundleOfSheet)[0]
  );
}

/** The bundle that last started a worker. A request that the page knows nothing of is most likely that worker's. */
export function lastToStartWorker(): string | undefined {
  return workerStarter;
}

function mentions(sheet: CSSStyleSheet, text: string): boolean {
  const isOurs = !sheet.href || sheet.href.startsWith(location.origin);
  return isOurs && [...sheet.cssRules].some(({ cssText }) => cssText.includes(text));
}

function hostOf(url: string): string {
  return /^(https?|wss?):/i.test(url) && URL.canParse(url) ? new URL(url).host : '';
}
