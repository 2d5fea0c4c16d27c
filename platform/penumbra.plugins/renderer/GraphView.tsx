import { Filter, filterByWords, View } from 'penumbra.widgets';
import { IconButton } from 'penumbra.widgets.internal';
import { messages, platform } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { type ReactNode, useDeferredValue, useEffect, useMemo, useRef, useState } from 'react';
import { graphOf, partOf } from './graph';
import { EDGE_KINDS, Picture } from './Picture';
import './graph.css';

const ZOOM_STEP = 1.25;
/** Below this the names cannot be read, so the picture scrolls instead of shrinking further. */
const SMALLEST_FIT = 0.7;

export function GraphView(): ReactNode {
  const bundles = useLive(platform);
  const [query, setQuery] = useState('');
  const [withBuiltIn, setWithBuiltIn] = useState(false);
  const words = useDeferredValue(query.trim());
  const graph = useMemo(() => {
    const whole = graphOf(bundles ?? []);
    const wanted = words
      ? filterByWords(whole.nodes, words, ({ name, bundle }) => [name, bundle?.name, bundle?.state])
      : whole.nodes.filter(({ bundle }) => bundle && (withBuiltIn || !bundle.builtIn));
    return partOf(whole, wanted, Boolean(words));
  }, [bundles, words, withBuiltIn]);

  const frame = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState({ width: Infinity, height: Infinity });
  useEffect(() => {
    const resizes = new ResizeObserver(([entry]) => setRoom(entry!.target.getBoundingClientRect()));
    resizes.observe(frame.current!, { box: 'border-box' });
    return () => resizes.disconnect();
  }, []);
  const [scale, setScale] = useState(1);
  const zoomBy = (factor: number): void => setScale(Math.max(0.2, Math.min(3, scale * factor)));
  const zoom = (width: number, height: number): number =>
    scale * Math.max(SMALLEST_FIT, Math.min(1, (room.width - 2) / width, (room.height - 2) / height));

  return (
    <View>
      <div className="pn-toolbar">
        <Filter label={messages.get('graph.filter')} value={query} onChange={setQuery} />
        <label className="pw-check">
          <input type="checkbox" checked={withBuiltIn} onChange={({ target }) => setWithBuiltIn(target.checked)} />
          {messages.get('graph.builtIn')}
        </label>
        <span className="pn-spacer" />
        <IconButton icon="minus" label={messages.get('graph.zoomOut')} onClick={() => zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon="plus" label={messages.get('graph.zoomIn')} onClick={() => zoomBy(ZOOM_STEP)} />
        <IconButton icon="fit" label={messages.get('graph.resetZoom')} onClick={() => setScale(1)} />
      </div>
      <div
        ref={frame}
        role="group"
        aria-label={messages.get('graph.label')}
        tabIndex={0}
        className="pn-scroll graph-frame"
        data-autofocus
      >
        {graph.nodes.length > 0 ? (
          <Picture graph={graph} zoom={zoom} />
        ) : (
          <p className="pn-empty">{bundles && (words ? messages.get('list.noMatch') : messages.get('graph.empty'))}</p>
        )}
      </div>
      <div className="graph-legend">
        {EDGE_KINDS.map((kind) => (
          <span key={kind}>
            <svg className="graph-edge" data-kind={kind} width="24" height="8" aria-hidden>
              <path d="M0 4h24" />
            </svg>{' '}
            {messages.get(`edge.${kind}`)}
          </span>
        ))}
        {graph.omitted > 0 && <span>{messages.get('graph.omitted', { count: graph.omitted })}</span>}
      </div>
    </View>
  );
}
