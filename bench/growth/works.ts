/** The pieces of work whose cost must grow no faster than their size. */
import { join } from 'node:path';
import type { JobOptions } from '../../src/api';
import { Audience } from '../../src/host/broadcast/audience';
import type { TestPlatform } from '../../src/testing';

export interface Bundle {
  readonly id: string;
  readonly headers?: string;
  readonly xml?: string;
  /** The class `Code`. */
  readonly code?: string;
}

/** `numbers` count up from 0, as many as the size. */
type Step = (platform: TestPlatform, numbers: readonly number[], plugins: string) => unknown;

interface Work {
  readonly title: string;
  /** The smaller of the two sizes. */
  readonly size: number;
  bundles?(numbers: readonly number[]): Bundle[];
  readonly prepare?: Step;
  readonly run: Step;
}

interface Heard {
  tick(number: number): void;
  tock(number: number): void;
}

const POINT = 'root.listeners';
const ROOT: Bundle = { id: 'root', xml: '<extension-point id="listeners" name="Listeners"/>' };
const LISTENER = `<extension point="${POINT}"><listener class="Code"/></extension>`;
const MEMBERS = 'start() {} tick() {} tock() {} run() {}';
const CODE = `export class Code { ${MEMBERS} }`;
const PRIORITIES = ['decorate', 'long', 'interactive'] as const;

const reloadRoot: Step = async ({ platform, refresh }, _numbers, plugins) => {
  await platform.reload(join(plugins, ROOT.id));
  await refresh();
};

function jobs(title: string, optionsFor: (number: number) => JobOptions): Work {
  const run: Step = ({ Job }, numbers) =>
    Promise.all(
      numbers.map((number) => {
        const job = new Job(`Job ${number}`, async () => {}, optionsFor(number));
        job.schedule();
        return job.result();
      }),
    );
  return { title, size: 2000, run };
}

/** Stops and starts them all, with their code compiled already. */
function restarts(
  title: string,
  bundleFor: (number: number) => Partial<Bundle>,
  requires: (number: number) => string = () => 'root',
): Work {
  const bundles = (numbers: readonly number[]): Bundle[] => [
    ROOT,
    ...numbers.map((number) => ({
      id: `b${number}`,
      headers: `Bundle-Activator: Code\nRequire-Bundle: ${requires(number)}\n`,
      code: CODE,
      ...bundleFor(number),
    })),
  ];
  return { title, size: 100, bundles, run: reloadRoot };
}

function startingWith(statements: string): string {
  const imports = `import { Broadcaster, preferences, problems, registry } from 'penumbra-rcp';`;
  return `${imports} export class Code { ${MEMBERS.replace('start() {}', `start() { ${statements} }`)} }`;
}

function declaring(point: string, element: (number: number) => string): Work['bundles'] {
  return (numbers) => [
    { id: 'many', code: CODE, xml: `<extension point="${point}">${numbers.map(element).join('\n')}</extension>` },
  ];
}

function broadcasts(title: string, size: number, send: (sender: Sender, numbers: readonly number[]) => unknown): Work {
  const run: Step = async ({ Broadcaster }, numbers) => {
    const broadcaster = new Broadcaster<Heard>(POINT);
    broadcaster.open();
    await send(broadcaster, numbers);
    await broadcaster.terminate();
  };
  const bundles = (): Bundle[] => [ROOT, { id: 'listener', xml: LISTENER, code: CODE }];
  return { title, size, bundles, prepare: (platform) => run(platform, [0], ''), run };
}

interface Sender {
  send(name: keyof Heard, number: number): void;
  collect(name: keyof Heard, number: number): Promise<unknown>;
}

export const WORKS: Readonly<Record<string, Work>> = {
  oneRule: jobs('jobs on one rule, with mixed priorities', (n) => ({ rule: 'r', priority: PRIORITIES[n % 3] })),
  neighbours: jobs('jobs on overlapping rules', (n) => ({ rule: [`r/${n}`, `r/${n + 1}`] })),
  wideAndNarrow: jobs('jobs on wide and narrow rules in turn', (n) => ({ rule: n % 10 ? `r/${n}` : 'r' })),
  families: {
    title: 'families of jobs, joined and cancelled',
    size: 2000,
    run: ({ Job, jobs: board }, numbers) => {
      for (const n of numbers) new Job('Later', () => {}, { family: `f${n}` }).schedule(60_000);
      return Promise.all(numbers.flatMap((n) => [board.joinFamily(`f${n}`), board.cancelFamily(`f${n}`)]));
    },
  },
  problems: {
    title: 'groups of problems, set and cleared',
    size: 2000,
    run: async ({ problems }, numbers) => {
      const finding = { severity: 'warning', code: 'odd', message: 'It is odd.', remedy: 'Even it.' } as const;
      for (const n of numbers) problems.set(`file ${n}`, [{ ...finding, file: `/files/${n}` }]);
      await problems.read();
      for (const n of numbers) problems.set(`file ${n}`, []);
    },
  },
  log: {
    title: 'log entries and console lines',
    size: 5000,
    run: ({ log, consoles }, numbers) => numbers.forEach((n) => (log.info(`${n}`), consoles.get('c').println(`${n}`))),
  },
  preferences: {
    title: 'preferences, each read 100 times',
    size: 1000,
    bundles: declaring(
      'penumbra.workbench.preferences',
      (n) => `<preference id="p${n}" label="P" type="string" default=""/>`,
    ),
    run: ({ preferences }, numbers) => {
      for (let round = 0; round < 100; round++) for (const n of numbers) preferences.get(`p${n}`);
    },
  },
  actions: {
    title: 'actions, each run once',
    size: 300,
    bundles: declaring('penumbra.actions.handlers', (n) => `<ActionHandler id="a${n}" handlerClass="Code"/>`),
    prepare: ({ actions }) => actions.run('a0'),
    run: ({ actions }, numbers) => Promise.all(numbers.map((n) => actions.run(`a${n}`))),
  },
  events: broadcasts('queued events of two kinds in turn', 9000, (sender, numbers) =>
    numbers.forEach((n) => sender.send(n % 2 ? 'tick' : 'tock', n)),
  ),
  answers: broadcasts('answers collected at once', 2000, (sender, numbers) =>
    Promise.all(numbers.map((n) => sender.collect('tick', n))),
  ),
  audience: {
    title: 'views that join and leave a broadcast',
    size: 10_000,
    run: (_platform, numbers) => {
      const audience = new Audience();
      const view = { host: 'window', run: 1, bundle: 'b', latest: false } as const;
      for (const n of numbers) audience.add({ ...view, id: `${n}`, point: `p${n >> 1}` });
      for (const n of numbers) audience.subscribersTo(`p${n >> 1}`);
      for (const n of numbers) audience.remove(`${n}`);
    },
  },
  unrelated: restarts('activators side by side, stopped and started', () => ({})),
  chain: restarts(
    'activators in a chain, stopped and started',
    () => ({}),
    (n) => (n === 0 ? 'root' : `b${n - 1}`),
  ),
  registry: restarts('bundles that follow the registry, broadcast and set problems, stopped and started', (n) => ({
    xml: `<extension-point id="own" name="Own"/><extension point="b${n}.own"><listener class="Code"/></extension>`,
    code: startingWith(`registry.onChange(() => {}, 'b${n}.own'); new Broadcaster('b${n}.own').open();
      problems.set('own', [{ severity: 'warning', code: 'odd', message: 'It is odd.', file: '/files/${n}' }]);`),
  })),
  listeners: {
    ...restarts('listeners to one open broadcaster, stopped and started', () => ({ xml: LISTENER })),
    prepare: ({ Broadcaster }) => {
      const broadcaster = new Broadcaster(POINT);
      broadcaster.open();
      return broadcaster.flush();
    },
  },
  resolver: {
    title: 'bundles in a chain that lose and regain its root',
    size: 300,
    bundles: (numbers) => [
      ROOT,
      ...numbers.map((n) => ({ id: `b${n}`, headers: `Require-Bundle: ${n === 0 ? 'root' : `b${n - 1}`}\n` })),
    ],
    run: async ({ platform }, _numbers, plugins) => {
      for (const enabled of [false, true]) {
        await platform.setEnabled(join(plugins, ROOT.id), enabled);
        await platform.read();
      }
    },
  },
};
