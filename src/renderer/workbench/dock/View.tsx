import {
  Component,
  type ComponentType,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  Suspense,
  useEffect,
  useState,
} from 'react';
import type { ConfigurationElement } from '../../../api';
import { isNamed, messageOf } from '../../../common/errors';
import { Icon } from '../chrome/Icon';
import { nameOf } from '../contributions';
import { focusPanel } from '../focus';
import { useWorkbench } from '../workbench';

type State =
  | { readonly status: 'loading' }
  | { readonly status: 'ready'; readonly Content: ComponentType }
  | { readonly status: 'failed'; readonly error: unknown };

/** Loads a view's component and draws it. If either fails, that is logged and shown, and the user may retry. */
export function View({ view }: { view: ConfigurationElement }): ReactElement | null {
  const [state, setState] = useState<State>({ status: 'loading' });
  const { blame } = useWorkbench().context;
  const { status } = state;

  useEffect(() => {
    if (status !== 'loading') return undefined;
    let wanted = true;
    loadComponent(view).then(
      (Content) => wanted && setState({ status: 'ready', Content }),
      (error) => {
        if (!wanted) return;
        // A bundle that stops while its view loads has done nothing wrong.
        if (!isNamed(error, 'Stopped')) blame(view.contributor, `The view "${nameOf(view)}" could not load`, error);
        setState({ status: 'failed', error });
      },
    );
    return () => void (wanted = false);
  }, [status, view, blame]);

  // The keyboard may have come to the view before its code did.
  useEffect(() => {
    const focused = document.activeElement;
    if (focused instanceof HTMLElement && focused.role === 'tabpanel') focusPanel(focused);
  }, [status]);

  if (state.status === 'loading') return null;
  if (state.status === 'failed') {
    const retry = ({ currentTarget }: MouseEvent): void => {
      currentTarget.closest<HTMLElement>('[role=tabpanel]')?.focus();
      setState({ status: 'loading' });
    };
    return <Failure view={view} error={state.error} retry={retry} />;
  }
  const fail = (error: unknown): void => {
    blame(view.contributor, `The view "${nameOf(view)}" failed`, error);
    setState({ status: 'failed', error });
  };
  return (
    <Boundary onError={fail}>
      <Suspense>
        <state.Content />
      </Suspense>
    </Boundary>
  );
}

async function loadComponent(view: ConfigurationElement): Promise<ComponentType> {
  const exported = await view.loadClass('class');
  // `memo` and `lazy` make objects.
  if (typeof exported === 'function' || '$$typeof' in Object(exported)) return exported as ComponentType;
  throw new TypeError(`${view.attributes.class} is not a React component`);
}

class Boundary extends Component<{ onError(error: unknown): void; children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override componentDidCatch(error: unknown): void {
    this.props.onError(error);
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}

interface FailureProps {
  readonly view: ConfigurationElement;
  readonly error: unknown;
  retry(event: MouseEvent): void;
}

function Failure({ view, error, retry }: FailureProps): ReactElement {
  const workbench = useWorkbench();
  const { failedViews } = workbench;
  const { id = '' } = view.attributes;
  useEffect(() => {
    failedViews.set([...failedViews.get(), id]);
    return () => failedViews.set(failedViews.get().filter((other) => other !== id));
  }, [failedViews, id]);
  return (
    <div className="wb-failure" role="alert">
      <h2>
        <Icon name="error" className="pn-error" /> {nameOf(view)} failed
      </h2>
      <pre>{messageOf(error)}</pre>
      <p className="pn-muted">The view comes from {view.contributor}.</p>
      <button type="button" className="pn-primary" data-autofocus onClick={retry}>
        Retry
      </button>{' '}
      <button type="button" onClick={() => workbench.commands.run('view:penumbra.log.view')}>
        Show Error Log
      </button>
    </div>
  );
}
