import { Browser, Filter, filterByWords, View } from 'penumbra.widgets';
import { type ExtensionPoint, messages, registry } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { pointChoice, useChoice } from './choice';
import { PointDetails } from './PointDetails';
import { useRegistry } from './useRegistry';
import './plugins.css';

export function PointsView(): ReactNode {
  useRegistry();
  const points = registry.getExtensionPoints();
  const { selected, query } = useChoice(pointChoice);
  const matching = filterByWords(points, query, ({ id, label, contributor }) => [id, label, contributor]);

  return (
    <View className="plugins-view">
      <div className="pn-toolbar">
        <Filter label={messages.get('point.filter')} value={query} onChange={pointChoice.filter} />
        <span className="pn-muted plugins-count">
          {messages.get(matching.length === points.length ? 'count.points' : 'count.somePoints', {
            shown: matching.length,
            count: points.length,
          })}
        </span>
      </div>
      <Browser
        label={messages.get('point.label')}
        items={matching}
        keyOf={({ id }) => id}
        selected={selected}
        onSelect={pointChoice.select}
        offer={{ kind: 'extensionPoint', asText: ({ id }) => id }}
        row={drawRow}
        details={(point) => <PointDetails point={point} />}
        empty={messages.get('point.noMatch')}
      />
    </View>
  );
}

function drawRow({ id }: ExtensionPoint): ReactNode {
  const { length } = registry.getExtensions(id);
  return (
    <>
      <span className="pw-main pn-truncate">{id}</span>
      <span className="pw-aside" title={messages.get('count.extensions', { count: length })}>
        {length}
      </span>
    </>
  );
}
