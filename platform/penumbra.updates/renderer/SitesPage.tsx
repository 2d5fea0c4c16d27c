import { CheckField } from 'penumbra.widgets.form';
import { messages, type SiteInfo, sites } from 'penumbra-rcp';
import { type ReactNode, useId } from 'react';
import { perform, removeSite } from './flows';
import { formatTime } from './formats';

export function SitesPage({ all, onAdd }: { all: readonly SiteInfo[]; onAdd(): void }): ReactNode {
  return (
    <div className="pn-scroll">
      <ul className="updates-cards">
        {all.map((site) => (
          <Site key={site.url} site={site} />
        ))}
      </ul>
      <div className="updates-more">
        {all.length === 0 && <p className="pn-muted">{messages.get('sites.none')}</p>}
        <button type="button" onClick={onAdd}>
          {messages.get('sites.add')}
        </button>
      </div>
    </div>
  );
}

function Site({ site }: { site: SiteInfo }): ReactNode {
  const { name, url, checkedAt, automatic, waitDays, builtIn } = site;
  const id = useId();
  const setWait = (field: HTMLInputElement): void => {
    if (field.reportValidity()) perform(sites.configure(url, { waitDays: field.valueAsNumber }));
  };
  return (
    <li>
      <div className="updates-grow" role="group" aria-labelledby={id}>
        <strong id={id}>{name}</strong>
        <div className="pn-muted updates-small">{url}</div>
        {checkedAt && (
          <div className="pn-muted updates-small">{messages.get('sites.checked', { time: formatTime(checkedAt) })}</div>
        )}
        <CheckField
          label={messages.get('sites.automatic')}
          checked={automatic}
          onChange={(checked) => perform(sites.configure(url, { automatic: checked }))}
        />
        {automatic && (
          <div className="updates-choices">
            <label>
              {messages.get('sites.wait')}{' '}
              <input
                type="number"
                required
                min={0}
                max={365}
                step="any"
                defaultValue={waitDays}
                onChange={({ target }) => target.value !== '' && setWait(target)}
              />
            </label>
            <span className="pn-muted updates-small">{messages.get('sites.why')}</span>
          </div>
        )}
      </div>
      {!builtIn && (
        <button type="button" aria-describedby={id} onClick={() => perform(removeSite(site))}>
          {messages.get('remove')}
        </button>
      )}
    </li>
  );
}
