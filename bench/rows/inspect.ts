import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { INSTALLATION } from '../../src/kernel/installation';
import { alternate, type Benchmark, pick } from '../measure';

const GNU_TIME = '/usr/bin/time';
const NO_GNU_TIME = `it needs GNU time at ${GNU_TIME}`;

export const inspect: Benchmark = async ({ runs, equinox, workload }) => {
  if (!equinox || !workload) return 'it needs --equinox and --workload';
  if (!existsSync(GNU_TIME)) return NO_GNU_TIME;
  const samples = await alternate(
    runs,
    () => ours(workload),
    () => measure(['sh', '-c', `${equinox} "$0"`, workload]),
  );
  return [
    {
      name: '`inspect --json` on 1,000 bundles, against Equinox',
      unit: 'ms',
      ...pick(samples, 'ms'),
      bound: { atMost: 0.35 },
    },
    { name: 'Its peak memory', unit: 'MiB', ...pick(samples, 'memory'), bound: { atMost: 0.65 } },
  ];
};

export const scaling: Benchmark = async ({ runs, workload, largeWorkload }) => {
  if (!workload || !largeWorkload) return 'it needs --workload and --large-workload';
  if (!existsSync(GNU_TIME)) return NO_GNU_TIME;
  const samples = await alternate(
    runs,
    () => ours(largeWorkload),
    () => ours(workload),
  );
  return [
    {
      name: '`inspect --json` on 10,000 bundles, against 1,000',
      unit: 'ms',
      ...pick(samples, 'ms'),
      bound: { atMost: 10 },
    },
  ];
};

function ours(folder: string): Promise<{ ms: number; memory: number }> {
  return measure([process.execPath, join(INSTALLATION, 'bin', 'penumbra.js'), 'inspect', '--json', folder]);
}

async function measure(command: string[]): Promise<{ ms: number; memory: number }> {
  const began = performance.now();
  const { status, stderr } = spawnSync(GNU_TIME, ['-f', '%M', ...command], { stdio: ['ignore', 'ignore', 'pipe'] });
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  return { ms: performance.now() - began, memory: Number(/(\d+)\s*$/.exec(String(stderr))?.[1]) / 1024 };
}
