/** The page's half of the policy: it knows which bundle is behind a refusal, and what the user has done. */
import type { Registry } from '../../../api';
import { POLICY_POINT, type PagePolicy } from '../../../protocol/policy';
import { intercept } from '../callers';
import { watchCustomElements } from '../custom-elements';
import { bundleOf } from '../styles';
import { inEachWindow, windows } from '../windows';
import { callerOf, culpritOf, lastToStartWorker, watchRequests } from './culprits';
import { explainRefusal, explainViolation, NO_EVAL } from './messages';
import { watchUser } from './user';

const MOST_REMEMBERED = 1000;

/** A policy can be added to a page but never taken off. This one forbids nothing but `eval`. */
const WITHOUT_EVAL = "script-src * penumbra: penumbra-code: blob: data: 'unsafe-inline' 'wasm-unsafe-eval'";

interface Page {
  readonly registry: Pick<Registry, 'getConfigurationElementsFor' | 'onChange'>;
  isPlatform(bundle: string): boolean;
  warn(bundle: string | undefined, message: string): void;
  notify(message: string): void;
}

export function createPagePolicy({ registry, isPlatform, warn, notify }: Page): PagePolicy {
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
  const user = watchUser(isPlatform);
  const renewPage = (reason: string): void => {
    if (user.mayHaveWork()) notify(`${reason}, which takes a new page. When you are ready, run Reload Window.`);
    else location.reload();
  };
  watchCustomElements(renewPage);
  const evals = watchEval(reportEval);
  if (declaresEval().length === 0) evals.start();
  watchRequests();

  const reportViolation = (event: SecurityPolicyViolationEvent): void => {
    const { target, blockedURI, effectiveDirective } = event;
    if (blockedURI === 'eval' && evals.wasReported()) return;
    const bundle = (target instanceof Element ? bundleOf(target) : undefined) ?? culpritOf(blockedURI);
    report(bundle ?? (effectiveDirective === 'form-action' ? user.lastBundle() : undefined), explainViolation(event));
  };
  // The browser refuses a file: URL before it asks the policy.
  const reportFile = ({ target }: Event): void => {
    const subject = String(Reflect.get(target ?? {}, 'src'));
    if (!(target instanceof Element) || !subject.startsWith('file:')) return;
    report(bundleOf(target), explainRefusal({ kind: 'connect', subject }));
  };
  inEachWindow(({ document }) => {
    document.addEventListener('securitypolicyviolation', reportViolation);
    document.addEventListener('error', reportFile, true);
  });

  return {
    reportRefusal: (refusal) => {
      const guess = refusal.kind === 'connect' ? lastToStartWorker() : user.lastBundle();
      report(culpritOf(refusal.subject) ?? guess, explainRefusal(refusal));
    },
    isUsersWish: user.wants,
    changeEval: (bundles) => {
      if (bundles.length === 0) {
        const policy = { httpEquiv: 'Content-Security-Policy', content: WITHOUT_EVAL };
        // A window that opens later inherits it.
        for (const { document } of windows) {
          document.querySelector('head')?.append(Object.assign(document.createElement('meta'), policy));
        }
        evals.start();
      } else renewPage(`${bundles.join(', ')} needs eval`);
    },
  };
}

/**
 * Finds the bundle whose `eval` was refused, since the browser's event does not name the script. Call `start` only in a
 * page that forbids `eval`, because wrapping `eval` makes every call of it an indirect one.
 */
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
