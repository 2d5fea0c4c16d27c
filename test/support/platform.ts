import { onTestFinished, vi } from 'vitest';
import { startPlatform } from '../../src/testing';
import { type BundleSpec, tempFolder, writeBundle } from './bundles';

interface Options {
  folder?: string;
  data?: string;
  watch?: boolean;
  locale?: string;
}

/** For a test of what only bundles in one process have in common. Call it before they are written. */
export function keepInMainProcess() {
  vi.stubEnv('TEST_OWN_PROCESSES', '');
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** Writes the bundles and runs the real kernel on them, in this process, until the test ends. */
export async function runBundles(
  bundles: Record<string, BundleSpec> = {},
  { folder = tempFolder(), data, watch, locale }: Options = {},
) {
  for (const [id, spec] of Object.entries(bundles)) writeBundle(folder, id, spec);
  const platform = await startPlatform({ plugins: [folder], data, watch, locale });
  onTestFinished(() => platform.stop());
  const info = async (id: string) => (await platform.platform.read()).find((bundle) => bundle.id === id);
  return {
    ...platform,
    folder,
    info,
    stateOf: async (id: string) => (await info(id))?.state,
    /** The errors in the log, each as `bundle: message`. */
    errors: async () =>
      (await platform.log.read())
        .filter((one) => one.severity === 'error')
        .map((one) => `${one.bundle}: ${one.message}`),
    codes: async () => (await platform.problems.read()).map(({ code }) => code),
  };
}
