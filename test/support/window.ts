import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { _electron, test as base, type ElectronApplication, type Page } from '@playwright/test';
import { ensureDisplay } from '../../scripts/lib/display';
import { removeTempFolders, REPOSITORY, shippedPlugins, tempFolder } from './bundles';
import { endProcesses, type Outcome, Started } from './processes';

export { expect } from '@playwright/test';

export interface LaunchOptions {
  /** The drop folder. By default a temporary copy of the repository's plugins/. */
  plugins?: string;
  /** The data folder. By default a new one; pass an earlier launch's to test a restart. */
  data?: string;
  /** The application's own folder. By default the repository. */
  installation?: string;
  args?: string[];
  env?: Record<string, string>;
}

export interface Launched {
  app: ElectronApplication;
  page: Page;
  plugins: string;
  data: string;
  /** Everything that the main process has written to standard output and error since it started. */
  output(): string;
  /** Settles once the process has ended. */
  ended: Promise<Outcome>;
}

/** Flags that keep Chromium off the graphics card and the network. */
export const QUIET_FLAGS = ['--disable-gpu', '--disable-background-networking'];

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
    await provide(async (options) => {
      const launched = await launch(options);
      launches.push(launched);
      return launched;
    });
    for (const [index, { app, page, output }] of launches.entries()) {
      if (testInfo.status !== testInfo.expectedStatus) {
        await testInfo.attach('output', { body: output() });
        await page.screenshot({ path: testInfo.outputPath(`window-${index}.png`), timeout: 5000 }).catch(() => {});
      }
      await close(app);
    }
  },
});

async function launch(options: LaunchOptions = {}) {
  const { plugins = shippedPlugins(), data = tempFolder(), installation = REPOSITORY, args = [], env } = options;
  // Playwright hands over the process only after it has read the first output, so the process is caught at birth.
  let started: Started | undefined;
  const adopt = (message: unknown) => {
    const child = (message as { process: ChildProcess }).process;
    child.once('spawn', () => {
      if (child.spawnargs.join(' ').includes(`--data=${data}`)) started ??= new Started(child);
    });
  };
  subscribe('child_process', adopt);
  try {
    const app = await _electron.launch({
      executablePath: process.env.TEST_ELECTRON,
      args: [installation, `--plugins=${plugins}`, `--data=${data}`, ...QUIET_FLAGS, ...args],
      env: { ...(process.env as Record<string, string>), ...env },
      // The page follows the application's theme, not one that Playwright emulates.
      colorScheme: null,
    });
    const page = await app.firstWindow({ timeout: 60_000 });
    return { app, page, plugins, data, output: () => started!.output, ended: started!.ended };
  } catch (cause) {
    throw new Error(`No window opened. The application printed:\n${started?.output}`, { cause });
  } finally {
    unsubscribe('child_process', adopt);
  }
}

/** An application that has ended, or that hangs, is left to `endProcesses`. */
async function close(app: ElectronApplication) {
  let timer;
  const patience = new Promise((resolve) => (timer = setTimeout(resolve, 15_000)));
  await Promise.race([app.close().catch(() => {}), patience]);
  clearTimeout(timer);
}
