import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { folderWith } from '../app';
import { WORKS } from '../growth/works';
import { alternate, type Benchmark, type Row } from '../measure';

/** Each store, queue and graph walk at ten times its usual size. */
export const growth: Benchmark = async ({ runs }) => {
  const rows: Row[] = [];
  for (const [name, { title, size }] of Object.entries(WORKS)) {
    const [small, large] = [size, size * 10].map((count) => {
      const args = ['-r', 'tsx/cjs', '--expose-gc', join(__dirname, '..', 'growth', 'sample.ts')];
      const folder = folderWith();
      return async () => sample([...args, name, String(count), folder]);
    }) as [() => Promise<number>, () => Promise<number>];
    const [many, few] = [size * 10, size].map((count) => count.toLocaleString('en'));
    rows.push({
      name: `${many} ${title}, against ${few}`,
      unit: 'ms of CPU',
      ...(await alternate(runs, large, small)),
      bound: { atMost: 14 },
    });
  }
  return rows;
};

function sample(args: string[]): number {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${stderr}`);
  return Number(stdout);
}
