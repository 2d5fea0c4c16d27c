import { attempt, Browser, compareText, countShown, Filter, filterByWords, Icon, View } from 'penumbra.widgets';
import { type BundleInfo, platform, problems, workbench } from 'penumbra-rcp';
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
  const matching = filterByWords(bundles, query, ({ id, name, version, state }) => [id, name, version, state]);
  const troubled = new Set(useLive(problems)?.flatMap(({ severity, bundle }) => (severity === 'info' ? [] : bundle)));
  const [folder] = platform.folders;

  return (
    <View className="plugins-view">
      <div className="pn-toolbar">
        <Filter label="Filter plug-ins" value={query} onChange={bundleChoice.filter} />
        <span className="pn-muted plugins-count">
          {installed && countShown(matching.length, bundles.length, 'bundle')}
        </span>
        <span className="pn-spacer" />
        {folder && (
          <button type="button" title={folder} onClick={() => attempt('open the folder', workbench.reveal(folder))}>
            <Icon name="folder" /> Open folder
          </button>
        )}
      </div>
      <Browser
        label="Bundles"
        items={matching}
        keyOf={({ location }) => location}
        selected={selected}
        onSelect={bundleChoice.select}
        offer={{ kind: 'bundle', asText: ({ id }) => id }}
        row={(bundle) => drawRow(bundle, troubled.has(bundle.id))}
        details={(bundle) => <BundleDetails bundle={bundle} bundles={bundles} />}
        empty={installed && 'No bundle matches the filter.'}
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
      {hasProblems && !isBroken(state) && <Icon name="warning" label="has problems" className="pn-warning" />}
      <span className={`pw-aside plugins-state-name ${isBroken(state) ? 'plugins-broken' : ''}`}>{state}</span>
    </>
  );
}
