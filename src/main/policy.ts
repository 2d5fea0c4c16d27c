/**
 * What the page may load and connect to. A content security policy cannot change while its page lives. So the policy
 * allows every host, and each request is checked here against what the bundles declare at that moment.
 */
import {
  type BrowserWindowConstructorOptions,
  type HandlerDetails,
  shell,
  type WebContents,
  type WebFrameMain,
} from 'electron';
import type { Remote } from '../api';
import type { Logger } from '../host/log';
import type { Analysis } from '../kernel/model';
import { PLATFORM } from '../kernel/stores/log';
import { CODE_ORIGIN } from '../protocol';
import { allowancesIn, FILE_ORIGIN, parseHost, type Refusal, type PagePolicy } from '../protocol/policy';
import { ignore } from '../util/async';

const WEB = 'https: http:';
const LOCAL = `'self' ${CODE_ORIGIN} ${FILE_ORIGIN} data: blob:`;
const GRANTED = ['clipboard-sanitized-write'];

interface Declared {
  readonly connect: ((url: URL) => boolean)[];
  readonly frame: ((url: URL) => boolean)[];
  readonly eval: string[];
}

interface Dependencies {
  readonly pagePolicy: Remote<PagePolicy>;
  readonly log: Logger;
  analysis(): Analysis;
}

export class Policy {
  private readonly declarations = new WeakMap<Analysis, Declared>();
  /** Whether the page was loaded with `eval` allowed, or has already been told that it needs a reload for that. */
  private pageHasEval?: boolean;
  /** The ids of the windows' `webContents`. */
  private readonly guarded = new Set<number | undefined>();
  private optionsFor?: (request: HandlerDetails) => BrowserWindowConstructorOptions | undefined;

  constructor(private readonly deps: Dependencies) {}

  /** The content security policy to serve a file with. */
  headerFor(path: string): string {
    const hasEval = this.declared.eval.length > 0;
    if (path === '/index.html') this.pageHasEval = hasEval;
    return [
      "default-src 'none'",
      `script-src 'self' ${CODE_ORIGIN} blob: 'wasm-unsafe-eval'${hasEval ? " 'unsafe-eval'" : ''}`,
      `style-src 'self' data: blob: 'unsafe-inline' ${WEB}`,
      "worker-src 'self' data: blob:",
      `connect-src ${LOCAL} ${WEB} wss: ws:`,
      ...['img', 'font', 'media'].map((kind) => `${kind}-src ${LOCAL} ${WEB}`),
      `frame-src data: blob: ${WEB}`,
      "base-uri 'none'",
      "form-action 'none'",
      "frame-ancestors 'none'",
    ].join('; ');
  }

  /** To be called when bundles have changed. */
  review(): void {
    const bundles = this.declared.eval;
    if (this.pageHasEval === undefined || this.pageHasEval === bundles.length > 0) return;
    this.pageHasEval = bundles.length > 0;
    this.deps.pagePolicy.changeEval(bundles).catch(ignore);
  }

  /** The page may open those windows that `optionsFor` has options for. */
  permitOpening(optionsFor: NonNullable<Policy['optionsFor']>): void {
    this.optionsFor = optionsFor;
  }

  /** To be called for each window. A session has one handler of each kind, which serves them all. */
  enforce(contents: WebContents): void {
    const { session, id } = contents;
    const isMain = this.guarded.size === 0;
    this.guarded.add(id);
    const urls = ['http', 'https', 'ws', 'wss'].map((scheme) => `${scheme}://*/*`);
    session.webRequest.onBeforeRequest({ urls }, ({ url, resourceType, frame, webContentsId }, answer) => {
      const kind = resourceType === 'subFrame' ? 'frame' : 'connect';
      const isOurs = this.guarded.has(webContentsId) && !isInWebPage(kind === 'frame' ? frame?.parent : frame);
      const cancel = isOurs && !this.declared[kind].some((allows) => allows(new URL(url)));
      answer({ cancel });
      if (cancel) this.refuse({ kind, subject: url });
    });
    contents.on('will-frame-navigate', (event) => {
      const { url, isMainFrame } = event;
      if (isMainFrame ? isMain && url === contents.getURL() : /^(https?|about|blob|data):/.test(url)) return;
      event.preventDefault();
      void this.openOutside({ kind: 'go', subject: url });
    });
    contents.setWindowOpenHandler((request) => {
      const options = isMain ? this.optionsFor?.(request) : undefined;
      if (options) return { action: 'allow', overrideBrowserWindowOptions: options };
      void this.openOutside({ kind: 'open', subject: request.url });
      return { action: 'deny' };
    });
    session.setPermissionCheckHandler((_contents, permission) => GRANTED.includes(permission));
    session.setPermissionRequestHandler((_contents, permission, answer) => {
      answer(GRANTED.includes(permission));
      if (!GRANTED.includes(permission)) this.refuse({ kind: 'permission', subject: permission });
    });
  }

  private async openOutside(request: Refusal): Promise<void> {
    const { pagePolicy, log } = this.deps;
    const isWanted = /^(https?|mailto):/.test(request.subject) && (await pagePolicy.isUsersWish(request).catch(ignore));
    if (!isWanted) return this.refuse(request);
    await shell
      .openExternal(request.subject)
      .catch((error) => log('error', PLATFORM, `The system could not open ${request.subject}`, error));
  }

  private refuse(refusal: Refusal): void {
    this.deps.pagePolicy.reportRefusal(refusal).catch(ignore);
  }

  private get declared(): Declared {
    const analysis = this.deps.analysis();
    const declared = this.declarations.get(analysis) ?? declaredIn(analysis);
    this.declarations.set(analysis, declared);
    return declared;
  }
}

function declaredIn({ resolved }: Analysis): Declared {
  const allowances = resolved.flatMap(({ bundle: { id }, contribution }) =>
    allowancesIn(contribution.extensions).map(({ kind, host }) => ({ kind, host, id })),
  );
  // The development server's page comes from a host too.
  const all = [...allowances, { kind: 'connect', host: process.env.ELECTRON_RENDERER_URL }];
  const hostsOf = (wanted: string): Declared['connect'] =>
    all.flatMap(({ kind, host = '' }) => (kind === wanted && parseHost(host)) || []);
  const evaluators = allowances.filter(({ kind }) => kind === 'eval').map(({ id }) => id);
  return { connect: hostsOf('connect'), frame: hostsOf('frame'), eval: [...new Set(evaluators)] };
}

/**
 * Whether a frame shows a web page from a host that a bundle may frame, or is inside such a page. What that page loads
 * is not restricted.
 */
function isInWebPage(frame: WebFrameMain | null | undefined): boolean {
  return Boolean(frame?.parent) && (/^https?:/.test(frame?.url ?? '') || isInWebPage(frame?.parent));
}
