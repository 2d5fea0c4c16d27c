import { compareText, timeOfDay, useAnswer } from 'penumbra.widgets.internal';
import { type BundleInfo, jobs, messages, type OwnedResource, platform } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { type ReactNode, useCallback, useState } from 'react';
import { Section } from './Section';

/**
 * No event says when timers and listeners come and go. So they are read when the bundle or its jobs change, and on
 * request.
 */
export function Owned({ bundle }: { bundle: BundleInfo }): ReactNode {
  const [requests, setRequests] = useState(0);
  const itsJobs = useLive(jobs)
    ?.flatMap((job) => (job.bundle === bundle.id ? `${job.id} ${job.state} ${job.dueAt}` : []))
    .join();
  const answer = useAnswer(
    useCallback(
      async () => ({ owned: await platform.getOwned(bundle.location), at: Date.now() }),
      // oxlint-disable-next-line react/exhaustive-deps -- the last two are reasons to ask again
      [bundle, itsJobs, requests],
    ),
  );
  if (!answer) return null;

  return (
    <>
      <Section
        title={messages.get('owned.title')}
        items={tally(answer.owned, bundle.location)}
        none={messages.get('details.nothing')}
      >
        {({ kind, name, side, times }) => (
          <>
            <span className="plugins-kind">{kind}</span> {name}{' '}
            <span className="pn-muted">
              {times > 1 && `× ${times}, `}
              {side === 'renderer'
                ? messages.get('owned.window')
                : bundle.ownProcess
                  ? messages.get('owned.own')
                  : messages.get('owned.main')}
            </span>
          </>
        )}
      </Section>
      <p className="pn-muted">
        {messages.get('owned.asOf', { time: timeOfDay(answer.at) })}{' '}
        <button type="button" className="pn-link" onClick={() => setRequests(requests + 1)}>
          {messages.get('owned.refresh')}
        </button>
      </p>
    </>
  );
}

/** Counts equal resources once. Modules, which are many and say least, come last and by their short paths. */
function tally(owned: readonly OwnedResource[], location: string): (OwnedResource & { times: number })[] {
  const counted = new Map<string, OwnedResource & { times: number }>();
  for (const { kind, name, side } of owned) {
    const key = [Number(kind === 'module'), kind, name, side].join('\n');
    const short = kind === 'module' ? name.replace(location, '').replace(/^.*node_modules/, '') : name;
    counted.set(key, { kind, name: short.replace(/^[\\/]/, ''), side, times: (counted.get(key)?.times ?? 0) + 1 });
  }
  return [...counted].sort(([a], [b]) => compareText(a, b)).map(([, resource]) => resource);
}
