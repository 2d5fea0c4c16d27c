/** `npm run bench`: measures each row beside its baseline. docs/performance.md has the method. */
import { cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { runBenchmark } from './app';
import { type Benchmark, formatRow, HEADING, holds } from './measure';
import { consoleFlood } from './rows/console';
import { events } from './rows/events';
import { files } from './rows/files';
import { growth } from './rows/growth';
import { inspect, scaling } from './rows/inspect';
import { installed } from './rows/installed';
import { crowded, drop, eclipse, first, language, launch } from './rows/launch';
import { libraries } from './rows/libraries';
import { ownProcess } from './rows/process';
import { site, versions } from './rows/sites';
import { typing, typingWithServer } from './rows/typing';
import { widgets } from './rows/widgets';
import { windows } from './rows/windows';

const BENCHMARKS: Record<string, Benchmark> = {
  inspect,
  scaling,
  growth,
  launch,
  first,
  language,
  installed,
  eclipse,
  crowded,
  events,
  drop,
  process: ownProcess,
  console: consoleFlood,
  libraries,
  typing,
  server: typingWithServer,
  widgets,
  windows,
  files,
  versions,
  site,
};

const USAGE = `npm run bench -- [--equinox COMMAND] [--eclipse PROGRAM] [--workload DIR] [--large-workload DIR] [--library DIR]... [--runs N] [NAME]...
NAME is one of ${Object.keys(BENCHMARKS).join(', ')}. Without any, all are run.`;

const text = { type: 'string' } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    equinox: text,
    eclipse: text,
    workload: text,
    'large-workload': text,
    library: { ...text, multiple: true },
    runs: { ...text, default: '7' },
    help: { type: 'boolean' },
  },
});
const settings = {
  runs: Number(values.runs),
  equinox: values.equinox,
  eclipse: values.eclipse,
  libraries: values.library?.map((folder) => resolve(folder)),
  workload: values.workload && resolve(values.workload),
  largeWorkload: values['large-workload'] && resolve(values['large-workload']),
};

if (values.help || !(settings.runs >= 1) || positionals.some((name) => !Object.hasOwn(BENCHMARKS, name))) {
  console.error(USAGE);
  process.exit(values.help ? 0 : 2);
}

runBenchmark(async () => {
  const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${machine}, Node ${process.version}. Medians, with the lowest and highest sample.\n\n${HEADING}`);
  let held = true;
  for (const [name, benchmark] of Object.entries(BENCHMARKS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    const rows = await benchmark(settings);
    console.log(
      typeof rows === 'string' ? `| "${name}" is left out: ${rows} | | | | |` : rows.map(formatRow).join('\n'),
    );
    held &&= typeof rows === 'string' || rows.every(holds);
  }
  return held;
});
