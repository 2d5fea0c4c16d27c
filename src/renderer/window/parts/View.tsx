import { type MouseEvent, type ReactElement, useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { ConfigurationElement } from '../../../api';
import { messageOf } from '../../../util/errors';
import { nameOf } from '../../model/contributions';
import { Icon } from '../controls/Icon';
import { holdFocus, passFocusOn } from '../focus';
import { useBundleSupport, useCommands, useIslands, useOwnWindow, useParts, useQuarantine } from '../provided';

interface Failed {
  readonly error: unknown;
}

const HELD: Failed = { error: 'It is held back, because the window hung or crashed while it was open.' };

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

function Island({ view, tab, onFailure }: Props & { onFailure(failed: Failed): void }): ReactElement {
  const islands = useIslands();
  const { stylesFor } = useBundleSupport();
  const place = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    return place.current ? islands.show(tab, view, place.current, (error) => onFailure({ error })) : undefined;
  }, [islands, tab, view, onFailure]);
  return <div ref={place} className="wb-island" data-styles={stylesFor(view.contributor)} />;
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
