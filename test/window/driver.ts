import { type BundleSpec, tempFolder, writeBundle } from '../support/bundles';
import { activator } from '../support/specs';
import { expect, type Launched, type LaunchOptions } from '../support/window';

type Api = typeof import('../../src/api');

const driver = activator(
  `start() { globalThis.driver = { actions, Broadcaster, consoles, Job, jobs, log, platform, preferences, problems, registry, workbench }; }`,
);

/** Launches with a bundle that lends the test its API in the main process. */
export async function launchDriven(
  launch: (options?: LaunchOptions) => Promise<Launched>,
  bundles: Record<string, BundleSpec>,
  { plugins = tempFolder(), ...options }: LaunchOptions = {},
) {
  for (const [id, spec] of Object.entries({ ...bundles, driver })) writeBundle(plugins, id, spec);
  const launched = await launch({ plugins, ...options });
  await expect.poll(() => launched.app.evaluate(() => 'driver' in globalThis)).toBe(true);
  /** `work` is sent as text, so it can use nothing from around it but `argument`. */
  const inMain = <Result>(work: (api: Api, argument: any) => Result, argument?: unknown) =>
    launched.app.evaluate(
      // oxlint-disable-next-line no-eval -- a function reaches the main process only as text
      (_electron, [code, given]) => (0, eval)(code as string)((globalThis as any).driver, given),
      [`(${work})`, argument],
    ) as Promise<Awaited<Result>>;
  return {
    ...launched,
    inMain,
    run: (id: string, variables = {}) =>
      inMain(({ actions }, [name, given]) => actions.run<any>(name, given), [id, variables]),
    /** The lines that a bundle has written to any console. */
    linesOf: (bundle: string) =>
      inMain(async ({ consoles }, id) => {
        const { lines } = await consoles.read(0);
        return lines.filter((line) => line.bundle === id && line.console !== 'Platform').map(({ text }) => text);
      }, bundle),
    errors: () => inMain(async ({ log }) => (await log.read()).filter(({ severity }) => severity === 'error')),
  };
}
