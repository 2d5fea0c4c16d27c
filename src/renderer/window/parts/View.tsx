import {
  type ComponentType,
  type MouseEvent,
  type ReactElement,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { ConfigurationElement } from '../../../api';
import { isNamed, messageOf } from '../../../util/errors';
import { PartContext } from '../../host/part';
import { nameOf } from '../../model/contributions';
import { Icon } from '../controls/Icon';
import { focusPanel } from '../focus';
import { useBundleSupport, useCommands, useOwnWindow, useParts, useQuarantine } from '../provided';
import { asComponent } from './component';
import { explainReactError } from './react-errors';

interface Failed {
  readonly error: unknown;
}

const HELD: Failed = { error: 'It is held back, because the window hung or crashed while it was open.' };

const INPUTS = ['pointerdown', 'click', 'keydown', 'input'];

interface Props {
  /** A `<view>` or an `<editor>`. */
  readonly view: ConfigurationElement;
  readonly tab: string;
}

/** Loads a view's component and draws it. If either fails, that is logged and shown, and the user may retry. */
export function View({ view, tab }: Props): ReactElement {
  const quarantine = useQuarantine();
  const [failed, setFailed] = useState(quarantine.holds(view) ? HELD : undefined);
  const retry = (): void => {
    quarantine.release(view);
    setFailed(undefined);
  };
  if (failed) return <Failure view={view} tab={tab} error={failed.error} retry={retry} />;
  return <Island view={view} tab={tab} onFailure={setFailed} />;
}

/**
 * Gives the view a React root of its own. An error boundary would not do: what a component throws while it unmounts
 * passes its boundary, and would take the whole workbench down.
 */
function Island({ view, tab, onFailure }: Props & { onFailure(failed: Failed): void }): ReactElement {
  const parts = useParts();
  const quarantine = useQuarantine();
  const { blame, stylesFor } = useBundleSupport();
  const { document } = useOwnWindow();
  const place = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    let wanted = true;
    const fail = (what: string, error: unknown): void => {
      // A bundle that stops while its view loads has done nothing wrong.
      if (!isNamed(error, 'Stopped')) blame(view.contributor, `The ${view.name} "${nameOf(view)}" ${what}`, error);
      if (wanted) onFailure({ error });
    };
    const container = document.createElement('div');
    place.current?.append(container);
    for (const type of INPUTS) container.addEventListener(type, () => quarantine.noteBusy(view), true);
    const root = createRoot(container, {
      onUncaughtError: (error, { componentStack }) => fail('failed', explainReactError(error, componentStack)),
    });
    const draw = (Content: ComponentType): void => {
      if (!wanted) return;
      const part = (
        <PartContext value={parts.connect(tab)}>
          <Content />
          <Arrival document={document} />
        </PartContext>
      );
      quarantine.noteBusy(view);
      flushSync(() => root.render(part));
    };
    loadComponent(view).then(draw, (error) => wanted && fail('could not load', error));
    return () => {
      wanted = false;
      holdFocus(container);
      container.remove();
      // React cannot unmount one root while it works on another.
      queueMicrotask(() => root.unmount());
    };
  }, [view, tab, parts, quarantine, blame, document, onFailure]);
  return <div ref={place} className="wb-island" data-styles={stylesFor(view.contributor)} />;
}

/** A component may wait for a document before it draws anything, so only this knows when it has. */
function Arrival({ document }: { document: Document }): null {
  useEffect(() => passFocusOn(document), [document]);
  return null;
}

async function loadComponent(view: ConfigurationElement): Promise<ComponentType> {
  return asComponent(await view.loadClass('class'), view.attributes.class);
}

/** Keeps the keyboard in the panel when `leaving` has it, for whatever is shown there next. */
function holdFocus(leaving: Element): void {
  if (leaving.contains(leaving.ownerDocument.activeElement)) leaving.closest<HTMLElement>('[role=tabpanel]')?.focus();
}

/** The keyboard may have come to a panel before its content did. */
function passFocusOn(document: Document): void {
  const focused = document.activeElement;
  if (focused instanceof HTMLElement && focused.role === 'tabpanel') focusPanel(focused);
}

function Failure({ view, tab: id, error, retry }: Failed & Props & { retry(): void }): ReactElement {
  const commands = useCommands();
  const parts = useParts();
  const { document } = useOwnWindow();
  useEffect(() => {
    passFocusOn(document);
    return parts.markFailed(id);
  }, [document, parts, id]);
  const startOver = ({ currentTarget }: MouseEvent): void => {
    holdFocus(currentTarget);
    retry();
  };
  // What an earlier version of the bundle stored may be the very thing that it fails on.
  const reset = (event: MouseEvent): void => {
    parts.states.forget((tab) => tab === id);
    startOver(event);
  };
  return (
    <div className="wb-failure" role="alert">
      <h2>
        <Icon name="error" className="pn-error" /> {nameOf(view)} failed
      </h2>
      <pre>{messageOf(error)}</pre>
      <p className="pn-muted">
        The {view.name} comes from {view.contributor}.
      </p>
      <button type="button" className="pn-primary" data-autofocus onClick={startOver}>
        Retry
      </button>{' '}
      {parts.states.has(id) && (
        <button type="button" onClick={reset}>
          Reset Its State
        </button>
      )}{' '}
      <button type="button" onClick={() => commands.run('view:penumbra.log.view')}>
        Show Error Log
      </button>
    </div>
  );
}
