/** The page's half of the policy: it knows which bundle is behind a refusal, and what the user has done. */
import type { Registry } from '../../../api';
import { POLICY_POINT, type Warden } from '../../../protocol/policy';
import { intercept } from '../callers';
import { bundleOf } from '../styles';
import { callerOf, culpritOf, lastToStartWorker, watchRequests } from './culprits';
import { explainRefusal, explainViolation, NO_EVAL } from './messages';

const MOST_REMEMBERED = 1000;
const ACTING_MS = 5000;

/** A policy can be added to a page but never taken off. This one forbids nothing but `eval`. */
const WITHOUT_EVAL = "script-src * penumbra: penumbra-code: blob: data: 'unsafe-inline' 'wasm-unsafe-eval'";

interface Page {
  readonly registry: Pick<Registry, 'getConfigurationElementsFor' | 'onChange'>;
  warn(bundle: string | undefined, message: string): void;
  notify(message: string): void;
}

export function createWarden({ registry, warn, notify }: Page): Warden {
  const said = new Set<string>();
  registry.onChange(() => said.clear());
  const report = (bundle: string | undefined, message: string): void => {
    if (said.size === MOST_REMEMBERED) said.clear();
    if (!said.has(`${bundle} ${message}`)) warn(bundle, message);
    said.add(`${bundle} ${message}`);
  };
  const declaresEval = (): string[] =>
    registry.getConfigurationElementsFor(POLICY_POINT).flatMap((one) => (one.name === 'eval' ? one.contributor : []));
  const reportEval = (bundle?: string): void => {
    if (!bundle || !declaresEval().includes(bundle)) report(bundle, NO_EVAL);
  };
  const user = watchUser();
  const evals = watchEval(reportEval);
  if (declaresEval().length === 0) evals.start();
  watchRequests();

  document.addEventListener('securitypolicyviolation', (event) => {
    const { target, blockedURI, effectiveDirective } = event;
    if (blockedURI === 'eval' && evals.wasReported()) return;
    const bundle = (target instanceof Element ? bundleOf(target) : undefined) ?? culpritOf(blockedURI);
    report(bundle ?? (effectiveDirective === 'form-action' ? user.lastBundle() : undefined), explainViolation(event));
  });
  // The browser refuses a file: URL before it asks the policy.
  const reportFile = ({ target }: Event): void => {
    const subject = String(Reflect.get(target ?? {}, 'src'));
    if (!(target instanceof Element) || !subject.startsWith('file:')) return;
    report(bundleOf(target), explainRefusal({ kind: 'connect', subject }));
  };
  document.addEventListener('error', reportFile, true);

  return {
    reportRefusal: (refusal) => {
      const guess = refusal.kind === 'connect' ? lastToStartWorker() : user.lastBundle();
      report(culpritOf(refusal.subject) ?? guess, explainRefusal(refusal));
    },
    isUsersWish: ({ kind, subject }) => navigator.userActivation.isActive && (kind === 'open' || user.took(subject)),
    changeEval: (bundles) => {
      if (bundles.length === 0) {
        const policy = { httpEquiv: 'Content-Security-Policy', content: WITHOUT_EVAL };
        document.head.append(Object.assign(document.createElement('meta'), policy));
        evals.start();
      } else if (user.mayHaveWork()) {
        notify(`${bundles.join(', ')} needs eval, which takes a new page. When you are ready, run Reload Window.`);
      } else location.reload();
    },
  };
}

/** A violation's event does not name the script. `start` is only for a page without `eval`, as it makes each indirect. */
function watchEval(report: (bundle?: string) => void): { start(): void; wasReported(): boolean } {
  let [started, reported] = [false, 0];
  const start = (): void => {
    for (const name of started ? [] : ['eval', 'Function']) {
      intercept(window, name, (call) => {
        try {
          return call.proceed();
        } catch (error) {
          if (error instanceof EvalError) {
            reported++;
            report(callerOf(call));
          }
          throw error;
        }
      });
    }
    started = true;
  };
  return { start, wasReported: () => reported > 0 && reported-- > 0 };
}

interface User {
  /** Whether this is the link that was just clicked. Each click counts once. */
  took(url: string): boolean;
  /** Whose view the user is acting in, if they are acting. */
  lastBundle(): string | undefined;
  /** Whether a view that is still open was typed in or, unless it is the platform's, clicked in. */
  mayHaveWork(): boolean;
}

function watchUser(): User {
  const touched = new WeakSet<Element>();
  let [link, bundle]: (string | undefined)[] = [];
  let actedAt = 0;
  const note = (event: Event): void => {
    const elements = event.composedPath().filter((target) => target instanceof Element);
    const target = event.target instanceof Element ? event.target : document.body;
    const anchor = event.type === 'click' && elements.find((element) => element.matches(':any-link'));
    const href: unknown = anchor && Reflect.get(anchor, 'href');
    if (href) link = URL.parse(String(href instanceof SVGAnimatedString ? href.baseVal : href))?.href;
    [bundle, actedAt] = [bundleOf(target), event.timeStamp];
    const place = target.closest('[data-styles], dialog');
    if (place && (event.type === 'input' || !bundle?.startsWith('penumbra.'))) touched.add(place);
  };
  for (const type of ['click', 'input', 'keydown', 'pointerdown']) addEventListener(type, note, true);
  return {
    took: (url) => {
      const clicked = link;
      link = undefined;
      return clicked === url;
    },
    lastBundle: () => (performance.now() - actedAt < ACTING_MS ? bundle : undefined),
    mayHaveWork: () => [...document.querySelectorAll('[data-styles], dialog')].some((place) => touched.has(place)),
  };
}
