import { type MouseEvent, type ReactElement, useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { ConfigurationElement } from '../../../api';
import { messages } from '../../../protocol/messages';
import { SUPPORT_REPORT } from '../../../protocol/product';
import { messageOf } from '../../../util/errors';
import { nameOf } from '../../model/contributions';
import { Icon } from '../controls/Icon';
import { holdFocus, passFocusOn } from '../focus';
import {
  useBranding,
  useCommands,
  useIslands,
  useMounting,
  useOwnWindow,
  useParts,
  useQuarantine,
  useStylesFor,
} from '../provided';
import { useCell } from '../useCell';
import { Loading } from './Loading';

interface Failed {
  readonly error: unknown;
}

const ERROR_LOG = 'view:penumbra.log.view';
const HELD = Symbol('held back');

interface Props {
  /** A `<view>` or an `<editor>`. */
  readonly view: ConfigurationElement;
  readonly tab: string;
}

/** Loads a view's component and draws it. If either fails, that is logged and shown, and the user may retry. */
export function View({ view, tab }: Props): ReactElement {
  const quarantine = useQuarantine();
  const [failed, setFailed] = useState<Failed | undefined>(quarantine.holds(view) ? { error: HELD } : undefined);
  const retry = (): void => {
    quarantine.release(view);
    setFailed(undefined);
  };
  if (failed) return <Failure view={view} tab={tab} error={failed.error} retry={retry} />;
  return <Island view={view} tab={tab} onFailure={setFailed} />;
}

function Island({ view, tab, onFailure }: Props & { onFailure(failed: Failed): void }): ReactElement {
  const islands = useIslands();
  const stylesFor = useStylesFor();
  const isMounted = useCell(useMounting().all).some((mark) => mark.tab === tab);
  const place = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    return place.current ? islands.show(tab, view, place.current, (error) => onFailure({ error })) : undefined;
  }, [islands, tab, view, onFailure]);
  return (
    <>
      <div ref={place} className="wb-island" data-styles={stylesFor(view.contributor)} />
      {!isMounted && <Loading tab={tab} />}
    </>
  );
}

function Failure({ view, tab: id, error, retry }: Failed & Props & { retry(): void }): ReactElement {
  const commands = useCommands();
  const parts = useParts();
  const { hidden, word, isTextOf } = useBranding();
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
  const { name: kind, contributor: bundle } = view;
  const message = error === HELD ? messages.get('trouble.part.held') : messageOf(error);
  const reason = error === HELD || isTextOf(bundle, message) ? message : word(bundle, message, () => '');
  const origin = word(bundle, messages.get('trouble.part.origin', { kind, bundle }), (name) =>
    messages.get('trouble.part', { name }),
  );
  const hasLog = !useCell(hidden).has(ERROR_LOG);
  return (
    <div className="wb-failure" role="alert">
      <h2>
        <Icon name="error" className="pn-error" /> {messages.get('trouble.part.title', { name: nameOf(view) })}
      </h2>
      {reason && <pre>{reason}</pre>}
      <p className="pn-muted">{origin}</p>
      <button type="button" className="pn-primary" data-autofocus onClick={startOver}>
        {messages.get('trouble.part.retry')}
      </button>{' '}
      {parts.states.has(id) && (
        <button type="button" onClick={reset}>
          {messages.get('trouble.part.reset')}
        </button>
      )}{' '}
      <button type="button" onClick={() => commands.run(hasLog ? ERROR_LOG : SUPPORT_REPORT)}>
        {hasLog ? messages.get('trouble.part.log') : messages.get('trouble.report')}
      </button>
    </div>
  );
}
