import { Browser, Facts, Filter, filterByWords, Icon, type IconName } from 'penumbra.widgets';
import { CheckField } from 'penumbra.widgets.form';
import { messages, platform, type SiteCatalogue, sites } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { type ReactNode, useMemo, useState } from 'react';
import { install, perform, remove } from './flows';
import { formatSize } from './formats';
import { listPlugins, type Plugin } from './plugins';

const LOOKS: Readonly<Record<Plugin['state'], readonly [icon: IconName, colour: string]>> = {
  update: ['raise', 'pn-info'],
  withdrawn: ['warning', 'pn-warning'],
  broken: ['error', 'pn-error'],
  held: ['lock', 'pn-muted'],
  disabled: ['off', 'pn-muted'],
  installed: ['active', 'pn-success'],
  available: ['down', 'pn-muted'],
  unfit: ['off', 'pn-muted'],
};

interface Props {
  readonly catalogue: SiteCatalogue;
  readonly isBusy: boolean;
}

export function PluginsPage({ catalogue, isBusy, onAddSite }: Props & { onAddSite(): void }): ReactNode {
  const bundles = useLive(platform);
  const [search, setSearch] = useState('');
  const [selected, setSelected] = useState<string>();
  const all = useMemo(() => bundles && listPlugins(bundles, catalogue.plugins, messages.locale), [bundles, catalogue]);
  if (!all) return null;
  const hasSite = catalogue.sites.length > 0;
  const whyEmpty = all.length > 0 ? 'plugins.noMatch' : hasSite ? 'plugins.noneOffered' : 'plugins.none';

  return (
    <>
      <div className="updates-bar">
        <Filter label={messages.get('search')} value={search} onChange={setSearch} />
        {!hasSite && (
          <button type="button" onClick={onAddSite}>
            {messages.get('sites.add')}
          </button>
        )}
      </div>
      <Browser
        label={messages.get('page.plugins')}
        items={filterByWords(all, search, ({ name, offer }) => [name, offer?.description, offer?.vendor])}
        keyOf={({ id }) => id}
        selected={selected}
        onSelect={setSelected}
        empty={<p>{messages.get(whyEmpty)}</p>}
        row={({ name, state }) => (
          <>
            <Icon name={LOOKS[state][0]} className={LOOKS[state][1]} />
            <span className="pn-truncate updates-grow">{name}</span>
            <span className="pn-muted updates-small">{messages.get(`state.${state}`)}</span>
          </>
        )}
        details={(plugin) => <Details plugin={plugin} catalogue={catalogue} isBusy={isBusy} />}
      />
    </>
  );
}

function Details({ plugin, catalogue, isBusy }: Props & { plugin: Plugin }): ReactNode {
  const { name, state, installed, offer } = plugin;
  const isNew = offer && offer.version !== installed?.version && !['installed', 'withdrawn'].includes(offer.state);
  const trouble = offer?.reason ?? (state === 'broken' ? messages.get('about.broken') : undefined);
  return (
    <>
      <h2>{name}</h2>
      {offer?.description && <p className="updates-description">{offer.description}</p>}
      {trouble && <p className="pn-warning">{trouble}</p>}
      <Choices plugin={plugin} isBusy={isBusy} />
      <Facts
        facts={{
          [messages.get('fact.installed')]: installed?.version,
          [messages.get('fact.offered')]: isNew && offer.version,
          [messages.get('fact.vendor')]: offer?.vendor,
          [messages.get('fact.site')]: catalogue.sites.find(({ url }) => url === offer?.site)?.name,
          [messages.get('fact.size')]: isNew && formatSize(offer.sizeBytes),
        }}
      />
      {installed?.builtIn && <p className="pn-muted">{messages.get('about.builtIn')}</p>}
    </>
  );
}

function Choices({
  plugin: { id, name, state, installed, offer },
  isBusy,
}: {
  plugin: Plugin;
  isBusy: boolean;
}): ReactNode {
  const isDisabled = installed?.state === 'disabled';
  const maySwitch = installed && installed.state !== 'invalid' && state !== 'withdrawn';
  return (
    <div className="updates-choices">
      {(offer?.state === 'available' || state === 'update') && (
        <button
          type="button"
          className="pn-primary"
          disabled={isBusy}
          onClick={() => perform(install([id], state !== 'update'))}
        >
          {installed ? messages.get('update') : messages.get('install')}
        </button>
      )}
      {maySwitch && (isDisabled || !installed.builtIn) && (
        <button type="button" onClick={() => perform(platform.setEnabled(installed.location, isDisabled))}>
          {isDisabled ? messages.get('enable') : messages.get('disable')}
        </button>
      )}
      {installed && !installed.builtIn && (
        <button type="button" disabled={isBusy} onClick={() => perform(remove(name, installed.location))}>
          {messages.get('remove')}
        </button>
      )}
      {maySwitch && offer && (
        <CheckField
          label={messages.get('hold')}
          checked={offer.state === 'held'}
          onChange={(held) => perform(sites.hold(id, held))}
        />
      )}
    </div>
  );
}
