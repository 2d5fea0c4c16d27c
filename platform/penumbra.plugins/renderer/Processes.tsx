import { attempt } from 'penumbra.widgets.internal';
import { type BundleInfo, messages, platform, type ProcessInfo } from 'penumbra-rcp';
import { type ReactNode, type RefObject, useEffect, useRef, useState } from 'react';
import './processes.css';

const READ_EVERY_MS = 1000;

interface Reading extends ProcessInfo {
  /** Of one core, since the reading before. */
  readonly percent?: number;
}

/** Each process that runs plug-in code, with its memory and its share of the processor. */
export function Processes({ bundles }: { bundles: readonly BundleInfo[] }): ReactNode {
  const list = useRef<HTMLUListElement>(null);
  return (
    // The view's context menu acts on the selected bundle, and not on the process under the pointer.
    <ul
      ref={list}
      aria-label={messages.get('process.label')}
      className="plugins-processes"
      onContextMenu={(event) => event.preventDefault()}
    >
      {useReadings(list).map(({ kind, bundle, pid, memoryBytes, percent }) => {
        const location = bundles.find(({ id, ownProcess }) => ownProcess && id === bundle)?.location;
        return (
          <li key={pid} title={messages.get('process.id', { pid: String(pid) })}>
            {bundle ?? messages.get(kind === 'main' ? 'process.main' : 'process.window')}{' '}
            <span className="pn-muted">
              {memoryBytes !== undefined && messages.get('process.memory', { size: Math.round(memoryBytes / 2 ** 20) })}
              {percent !== undefined && `, ${messages.get('process.cpu', { percent: Math.round(percent) })}`}
            </span>{' '}
            {location && (
              <button
                type="button"
                className="pn-link"
                aria-label={messages.get('process.endNamed', { id: bundle ?? '' })}
                onClick={() => attempt(messages.get('failed.end', { id: bundle ?? '' }), platform.endProcess(location))}
              >
                {messages.get('process.end')}
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}

/** Reads only while the element is on screen: not behind another tab, and not in a minimised window. */
function useReadings(shown: RefObject<Element | null>): readonly Reading[] {
  const [readings, setReadings] = useState<readonly Reading[]>([]);
  useEffect(() => {
    let last: { at: number; processes: readonly ProcessInfo[] } = { at: 0, processes: [] };
    let timer: ReturnType<typeof setInterval> | undefined;
    let isInView = false;
    const read = async (): Promise<void> => {
      const processes = await platform.getProcesses();
      const before = last;
      // Answers that a busy process gives in a burst are too close together to compare.
      if (before.processes.length > 0 && performance.now() - before.at < READ_EVERY_MS / 2) return;
      last = { at: performance.now(), processes };
      setReadings(
        processes.map((one) => {
          const earlier = before.processes.find(({ pid }) => pid === one.pid)?.cpuMs;
          if (earlier === undefined || one.cpuMs === undefined) return one;
          return { ...one, percent: (100 * (one.cpuMs - earlier)) / (last.at - before.at) };
        }),
      );
    };
    const follow = (): void => {
      clearInterval(timer);
      if (!isInView || document.hidden) return;
      timer = setInterval(read, READ_EVERY_MS);
      void read();
    };
    const observer = new IntersectionObserver((entries) => {
      isInView = entries.at(-1)?.isIntersecting === true;
      follow();
    });
    if (shown.current) observer.observe(shown.current);
    document.addEventListener('visibilitychange', follow);
    return () => {
      observer.disconnect();
      document.removeEventListener('visibilitychange', follow);
      clearInterval(timer);
    };
  }, [shown]);
  return readings;
}
