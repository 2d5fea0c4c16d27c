import { Browser, Filter, filterByWords, Icon, View } from 'penumbra.widgets';
import { attempt, compareText } from 'penumbra.widgets.internal';
import { type BundleInfo, messages, platform, problems, workbench } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { type ReactNode, useMemo } from 'react';
import { BundleDetails } from './BundleDetails';
import { bundleChoice, useChoice } from './choice';
import { StateIcon } from './links';
import { Processes } from './Processes';
import { isBroken } from './states';
import './plugins.css';

export function BundlesView(): ReactNode {
  const installed = useLive(platform);
  const bundles = useMemo(
    () => (installed ?? []).toSorted((a, b) => Number(a.builtIn) - Number(b.builtIn) || compareText(a.id, b.id)),
    [installed],
  );
  const { selected, query } = useChoice(bundleChoice);
  const matching = filterByWords(bundles, query, ({ id, name, version, state }) => [
    id,
    name,
    version,
    state,
    messages.get(`state.${state}`),
  ]);
  const troubled = new Set(useLive(problems)?.flatMap(({ severity, bundle }) => (severity === 'info' ? [] : bundle)));
  const [folder] = platform.folders;

  return (
    <View className="plugins-view">
      <div className="pn-toolbar">
        <Filter label={messages.get('list.filter')} value={query} onChange={bundleChoice.filter} />
        <span className="pn-muted plugins-count">
          {installed &&
            messages.get(matching.length === bundles.length ? 'count.bundles' : 'count.someBundles', {
              shown: matching.length,
              count: bundles.length,
            })}
        </span>
        <span className="pn-spacer" />
        {folder && (
          <button
            type="button"
            title={folder}
            onClick={() => attempt(messages.get('failed.openFolder'), workbench.reveal(folder))}
          >
            <Icon name="folder" /> {messages.get('list.openFolder')}
          </button>
        )}
      </div>
      <Browser
        label={messages.get('list.label')}
        items={matching}
        keyOf={({ location }) => location}
        selected={selected}
        onSelect={bundleChoice.select}
        offer={{ kind: 'bundle', asText: ({ id }) => id }}
        row={(bundle) => drawRow(bundle, troubled.has(bundle.id))}
        details={(bundle) => <BundleDetails bundle={bundle} bundles={bundles} />}
        empty={installed && messages.get('list.noMatch')}
      />
      <Processes bundles={bundles} />
    </View>
  );
}

function drawRow({ id, version, state }: BundleInfo, hasProblems: boolean): ReactNode {
  return (
    <>
      <StateIcon state={state} />
      <span className="pw-main pn-truncate">
        {id} <span className="pw-aside">{version}</span>
      </span>
      {hasProblems && !isBroken(state) && (
        <Icon name="warning" label={messages.get('list.hasProblems')} className="pn-warning" />
      )}
      <span className={`pw-aside plugins-state-name ${isBroken(state) ? 'plugins-broken' : ''}`}>
        {messages.get(`state.${state}`)}
      </span>
    </>
  );
}
