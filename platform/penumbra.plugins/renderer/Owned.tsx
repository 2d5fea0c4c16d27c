import { compareText, timeOfDay, useAnswer } from 'penumbra.widgets';
import { type BundleInfo, jobs, type OwnedResource, platform } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { type ReactNode, useCallback, useState } from 'react';
import { Section } from './Section';

/** Timers and listeners come and go unannounced. They are read when the bundle or its jobs change, and on request. */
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
      <Section title="Owns" items={tally(answer.owned, bundle.location)} none="Nothing.">
        {({ kind, name, side, times }) => (
          <>
            <span className="plugins-kind">{kind}</span> {name}{' '}
            <span className="pn-muted">
              {times > 1 && `× ${times}, `}
              {side === 'renderer' ? 'window' : bundle.ownProcess ? 'own process' : 'main process'}
            </span>
          </>
        )}
      </Section>
      <p className="pn-muted">
        As of {timeOfDay(answer.at)}.{' '}
        <button type="button" className="pn-link" onClick={() => setRequests(requests + 1)}>
          Refresh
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
