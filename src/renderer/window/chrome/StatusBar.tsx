import type { ReactElement, ReactNode } from 'react';
import type { JobInfo } from '../../../api';
import type { Api, Hooks } from '../../../host/api-types';
import { WORKBENCH } from '../../../protocol';
import { messages } from '../../../protocol/messages';
import { CHANGE_ENCODING, SAVE_WITH_LINE_ENDINGS } from '../../model/catalogue/files';
import { OPEN_FOLDER, PALETTE, SWITCH_PERSPECTIVE } from '../../model/catalogue/workbench';
import { keyOf } from '../../model/commands/commands';
import { describeEncoding, NEWLINE_NAMES } from '../../model/editors/encodings';
import { Icon } from '../controls/Icon';
import { StatusItems } from '../controls/Toolbar';
import { useBranding, useCommands, useDock, useEditorTabs, useNotifications, useOwnWindow } from '../provided';
import { useCell } from '../useCell';
import { UnfinishedKey } from './UnfinishedKey';

interface Props extends Pick<Api, 'jobs' | 'problems'> {
  readonly hooks: Pick<Hooks, 'useLive'>;
  /** The first plug-ins folder. */
  readonly folder: string | undefined;
}

export function StatusBar({ folder, problems, jobs, hooks }: Props): ReactElement {
  const commands = useCommands();
  const notifications = useNotifications();
  const all = useCell(commands.all);
  const { length: notificationCount } = useCell(notifications.all);
  const perspective = all.find(({ category, checked }) => category === 'perspective' && checked)?.label;
  return (
    <footer className="wb-status" aria-label={messages.get('status.bar')} data-part>
      <ProblemCount source={problems} hooks={hooks} />
      <RunningJobs source={jobs} hooks={hooks} />
      <StatusItems />
      <UnfinishedKey />
      <span className="pn-spacer" />
      <FileForm />
      {folder && (
        <Item command={OPEN_FOLDER} label={messages.get('status.folder.label', { folder })}>
          <Icon name="folder" /> <span className="wb-status-optional">{messages.get('status.folder')}</span>
        </Item>
      )}
      <Item
        command={SWITCH_PERSPECTIVE}
        label={
          perspective ? messages.get('status.perspective', { name: perspective }) : messages.get('status.noPerspective')
        }
      >
        <Icon name="layout" /> <span className="pn-truncate">{perspective}</span>
      </Item>
      <Item command={PALETTE} label={messages.get('status.commands')}>
        <Icon name="search" /> <span className="wb-status-optional">{messages.get('status.commands')}</span>
      </Item>
      <Item
        command={`${WORKBENCH}.notifications`}
        label={
          notificationCount > 0
            ? messages.get('status.notifications', { count: notificationCount })
            : messages.get('status.noNotifications')
        }
      >
        <Icon name="bell" /> {notificationCount > 0 && notificationCount}
      </Item>
    </footer>
  );
}

function ProblemCount({ source, hooks }: { source: Api['problems']; hooks: Props['hooks'] }): ReactElement {
  const problems = hooks.useLive(source) ?? [];
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const warnings = problems.filter(({ severity }) => severity === 'warning').length;
  // The text for "no problems" has no plural, so a launch need not load the plural rules. The notifications do the
  // same.
  const label =
    errors + warnings > 0 ? messages.get('status.problems', { errors, warnings }) : messages.get('status.noProblems');
  return (
    <Item command="view:penumbra.problems.view" label={label}>
      <Icon name="error" className={errors > 0 ? 'pn-error' : ''} /> {errors}
      <Icon name="warning" className={warnings > 0 ? 'pn-warning' : ''} /> {warnings}
    </Item>
  );
}

function RunningJobs({ source, hooks }: { source: Api['jobs']; hooks: Props['hooks'] }): ReactElement | null {
  const jobs = hooks.useLive(source) ?? [];
  const running = jobs.filter(({ state }) => state === 'running' || state === 'cancelling');
  const [job] = running;
  if (!job) return null;
  const text = describeJob(job);
  return (
    <Item
      command="view:penumbra.progress.view"
      label={messages.get('status.jobs', { count: running.length, job: text })}
      delayed
    >
      <progress value={job.progress} aria-hidden="true" />
      <span className="pn-truncate">{text}</span>
      {running.length > 1 && <span>{messages.get('status.moreJobs', { count: running.length - 1 })}</span>}
    </Item>
  );
}

function describeJob({ name, state, progress }: JobInfo): string {
  if (state === 'cancelling') return messages.get('status.job.cancelling', { name });
  return progress === undefined ? name : messages.get('status.job', { name, share: Math.floor(progress * 100) / 100 });
}

/** The encoding and the line endings of the document in this window's active tab. */
function FileForm(): ReactNode {
  const tabs = useEditorTabs();
  useCell(tabs.all);
  const { id } = useOwnWindow();
  const shown = tabs.get(useCell(useDock().windows).find((one) => one.id === id)?.active)?.document;
  if (shown?.content !== 'text') return null;
  const encoding = describeEncoding(shown.form);
  const endings = NEWLINE_NAMES[shown.form.newline];
  return (
    <>
      <Item command={CHANGE_ENCODING} label={messages.get('documents.encoding', { name: encoding })}>
        {shown.form.guessed && <Icon name="warning" className="pn-warning" />} {encoding}
      </Item>
      <Item command={SAVE_WITH_LINE_ENDINGS} label={messages.get('documents.lineEndings', { name: endings })}>
        {endings}
      </Item>
    </>
  );
}

interface ItemProps {
  readonly command: string;
  readonly label: string;
  /** Whether it waits a moment before it appears, so that what is over at once does not flicker. */
  readonly delayed?: boolean;
  readonly children: ReactNode;
}

function Item({ command, label, delayed, children }: ItemProps): ReactElement | null {
  const commands = useCommands();
  const key = keyOf(useCell(commands.all), command);
  if (useCell(useBranding().hidden).has(command)) return null;
  return (
    <button
      type="button"
      className={delayed ? 'pn-quiet wb-delayed' : 'pn-quiet'}
      aria-label={label}
      title={key ? `${label} (${key})` : label}
      onClick={() => commands.run(command)}
    >
      {children}
    </button>
  );
}
