import { resolve } from 'node:path';
import type { ElectronApplication, Page } from 'playwright-core';
import type * as Api from '../api/index.js';
import { programOf, readTarget } from '../cli/target';
import { INSTALLATION } from '../kernel/installation';
import { TESTED_API } from '../protocol/testing';
import { openDisplay } from './display';
import { launchElectron, QUIET_FLAGS } from './electron';
import { provideDataFolder, refuseMissing } from './folders';

export interface WindowOptions {
  /** The plug-ins folders. They are watched, as in the application. */
  readonly plugins: readonly string[];
  /** An installed app, or its folder. That app is started, with the plug-ins in it. */
  readonly target?: string;
  /** The data folder. By default a new one, which `stop` removes. */
  readonly data?: string;
  /** Further arguments for the application, such as `--locale=de`. */
  readonly args?: readonly string[];
  /** Added to the environment of the test. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

/** The real application, in Electron. */
export interface TestWindow {
  /** Playwright's handle on the workbench. */
  readonly page: Page;
  /** Playwright's handle on the main process, for native menus and further windows. */
  readonly electron: ElectronApplication;
  /**
   * Runs `work` in the main process with the API, once the bundles are in the registry. `work` is sent as text, so it
   * can use nothing from around it except `argument`.
   */
  withApi<Result, Argument = undefined>(
    work: (api: typeof Api, argument: Argument) => Result,
    argument?: Argument,
  ): Promise<Awaited<Result>>;
  /** All that the application has written to its standard output and error. */
  printed(): string;
  stop(): Promise<void>;
}

/** Opens the real window. On a machine without a display, it opens on a virtual one. */
export async function startWindow({ plugins, target, data, args = [], env }: WindowOptions): Promise<TestWindow> {
  refuseMissing(plugins);
  const program = target && programOf(readTarget(target));
  const display = await openDisplay();
  const dataFolder = provideDataFolder(data);
  const tidy = (): void => {
    display.close();
    dataFolder.release();
  };
  const folders = [...plugins.map((folder) => `--plugins=${resolve(folder)}`), `--data=${dataFolder.path}`];
  const all = [...(program ? [] : [INSTALLATION]), ...folders, ...QUIET_FLAGS, ...args];
  const variables = {
    ...process.env,
    // Editors built on Electron leave this variable set, which would turn ours into plain Node.
    ELECTRON_RUN_AS_NODE: undefined,
    [TESTED_API]: 'yes',
    ...display.env,
    ...env,
  };
  const { electron, page, printed, end } = await launchElectron(all, variables, program).catch((error: unknown) => {
    tidy();
    throw error;
  });

  let stopped: Promise<void> | undefined;
  return {
    page,
    electron,
    printed,
    withApi: (work, argument) =>
      electron.evaluate(
        // oxlint-disable-next-line no-eval -- A function reaches the main process only as text.
        async (_electron, [code, name, given]) => (0, eval)(code)(await Reflect.get(globalThis, name), given),
        [`(${String(work)})`, TESTED_API, argument as unknown] as const,
      ),
    stop: () => (stopped ??= end().finally(tidy)),
  };
}
