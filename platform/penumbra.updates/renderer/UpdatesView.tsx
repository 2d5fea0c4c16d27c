import { Icon, View } from 'penumbra.widgets';
import { jobs, messages, type SiteCatalogue, sites } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { type ReactNode, useState } from 'react';
import { addSite, checkForUpdates, install, perform, updateApplication } from './flows';
import { HistoryPage } from './HistoryPage';
import { PluginsPage } from './PluginsPage';
import { SitesPage } from './SitesPage';
import './updates.css';

const PAGES = ['plugins', 'history', 'sites'] as const;
const FAMILY = 'penumbra.sites';

export function UpdatesView(): ReactNode {
  const [page, setPage] = useState<(typeof PAGES)[number]>('plugins');
  const catalogue = useLive(sites);
  const job = useLive(jobs)?.find(({ family, state }) => family === FAMILY && state !== 'sleeping');
  if (!catalogue) return null;
  const count = catalogue.plugins.filter(({ state }) => state === 'update').length;
  const add = (): void => perform(addSite().then((isAdded) => isAdded && setPage('plugins')));

  return (
    <View className="updates">
      <div className="updates-bar">
        <nav aria-label={messages.get('pages')}>
          {PAGES.map((one) => (
            <button key={one} type="button" aria-current={one === page && 'page'} onClick={() => setPage(one)}>
              {messages.get(`page.${one}`)}
            </button>
          ))}
        </nav>
        {catalogue.sites.length > 0 && (
          <button type="button" onClick={() => job || perform(checkForUpdates())}>
            {messages.get('check')}
          </button>
        )}
        {count > 0 && (
          <button type="button" className="pn-primary" disabled={!!job} onClick={() => perform(install())}>
            {messages.get('updateAll', { count })}
          </button>
        )}
      </div>
      <Notices catalogue={catalogue} />
      {page === 'plugins' && <PluginsPage catalogue={catalogue} isBusy={!!job} onAddSite={add} />}
      {page === 'history' && <HistoryPage />}
      {page === 'sites' && <SitesPage all={catalogue.sites} onAdd={add} />}
      {job && (
        <div className="updates-progress">
          <span className="pn-truncate" role="status">
            {job.subTask || job.task || job.name}
          </span>
          <progress aria-label={job.name} value={job.progress} />
          <button type="button" disabled={job.state === 'cancelling'} onClick={() => perform(jobs.cancel(job.id))}>
            {messages.get('cancel')}
          </button>
        </div>
      )}
    </View>
  );
}

/** A site that cannot be read, and a new version of the application, show on every page. */
function Notices({ catalogue: { sites: all, application } }: { catalogue: SiteCatalogue }): ReactNode {
  return (
    <div aria-live="polite">
      {all.map(
        ({ url, error }) =>
          error && (
            <p key={url} className="updates-notice">
              <Icon name="warning" className="pn-warning" />
              <span>{error}</span>
            </p>
          ),
      )}
      {application && (
        <p className="updates-notice">
          <Icon name="info" className="pn-info" />
          <span>{messages.get('application', { name: application.name, version: application.version })}</span>
          <button type="button" onClick={() => perform(updateApplication(application))}>
            {messages.get('application.install')}
          </button>
        </p>
      )}
    </div>
  );
}
