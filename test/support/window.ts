import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test as base, type ElectronApplication, type Page } from '@playwright/test';
import { ensureDisplay } from '../../src/testing/display';
import type { TestWindow } from '../../src/testing/window';
import { removeTempFolders, REPOSITORY, shippedPlugins, tempFolder } from './bundles';
import { endProcesses, type Outcome, Started } from './processes';
import { warmDataFolder } from './warm-data';

export { expect } from '@playwright/test';
export { QUIET_FLAGS } from '../../src/testing/electron';

export interface LaunchOptions {
  /** The drop folder. By default a temporary copy of the repository's plugins/. */
  plugins?: string;
  /** The data folder. Pass an earlier launch's to test a restart, or `tempFolder()` to have everything compiled. */
  data?: string;
  /** The application's own folder. By default the repository. */
  installation?: string;
  args?: string[];
  env?: Record<string, string>;
}

export interface Launched extends Pick<TestWindow, 'withApi' | 'stop'> {
  app: ElectronApplication;
  page: Page;
  plugins: string;
  data: string;
  /** Everything that the main process has written to standard output and error since it started. */
  output(): string;
  /** Settles once the process has ended. Its `stdout` is all of `output`. */
  ended: Promise<Outcome>;
}

export const test = base.extend<{ launch(options?: LaunchOptions): Promise<Launched>; tidy: void }, { sweep: void }>({
  sweep: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, provide) => {
      const closeDisplay = await ensureDisplay();
      await provide();
      closeDisplay();
      removeTempFolders();
    },
    { scope: 'worker', auto: true },
  ],

  tidy: [
    async ({ sweep }, provide) => {
      await provide(sweep);
      await endProcesses();
    },
    { auto: true },
  ],

  launch: async ({ tidy: _endsLeftovers }, provide, testInfo) => {
    const launches: Launched[] = [];
    await provide(async (options = {}) => {
      const data = options.data ?? (launches.length === 0 ? warmDataFolder() : tempFolder());
      const launched = await launch(data, options);
      launches.push(launched);
      return launched;
    });
    for (const [index, { page, output, stop }] of launches.entries()) {
      if (testInfo.status !== testInfo.expectedStatus) {
        await testInfo.attach('output', { body: output() });
        await page.screenshot({ path: testInfo.outputPath(`window-${index}.png`), timeout: 5000 }).catch(() => {});
      }
      await stop();
    }
  },
});

/** Starts the application as an author's test does, through the built `penumbra-rcp/testing`. */
async function launch(data: string, options: LaunchOptions): Promise<Launched> {
  const { plugins = shippedPlugins(), installation = REPOSITORY, args, env } = options;
  const testing: typeof import('../../src/testing') = createRequire(join(installation, 'package.json'))(
    'penumbra-rcp/testing',
  );
  const { electron, page, printed, withApi, stop } = await testing.startWindow({ plugins: [plugins], data, args, env });
  const ended = new Started(electron.process()).ended.then((outcome) => ({ ...outcome, stdout: printed() }));
  return { app: electron, page, plugins, data, output: printed, ended, withApi, stop };
}
