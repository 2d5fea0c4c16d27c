/** What a test imports as `penumbra-rcp/testing`. */
import { resolve } from 'node:path';
import type * as Api from '../api/index.js';
import { readTarget } from '../cli/target';
import { Inventory } from '../kernel/disk/inventory';
import { PLATFORM_FOLDER } from '../kernel/installation';
import { createKernel } from '../kernel/kernel';
import { toLocale } from '../kernel/locale';
import { speak } from '../kernel/platform-messages';
import { provideDataFolder, refuseMissing } from './folders';

export { startWindow, type TestWindow, type WindowOptions } from './window.js';

export interface TestOptions {
  /** The plug-ins folders. */
  readonly plugins: readonly string[];
  /** An installed app, or its folder. Its bundles run too, and nothing is written into it. */
  readonly target?: string;
  /** The data folder. By default a new one, which `stop` removes. */
  readonly data?: string;
  /** Whether changes on disk are followed as in the application. Without it, call `refresh`. */
  readonly watch?: boolean;
  /** The language of the texts. By default `en`, whatever the machine's. */
  readonly locale?: string;
}

/** The real kernel, headless and in the test's own process, with the API as a bundle sees it. */
export type TestPlatform = typeof Api & {
  /** Every line that the bundles have written to a console, `console.log` included. */
  readonly output: readonly string[];
  /** Takes in what has changed on disk, and waits for the activators. */
  refresh(): Promise<void>;
  stop(): Promise<void>;
};

/** Resolves once the bundles are in the registry, and the activators that are not lazy have started or failed. */
export async function startPlatform({
  plugins,
  target,
  data,
  watch = false,
  locale = 'en',
}: TestOptions): Promise<TestPlatform> {
  if (!watch) refuseMissing(plugins);
  const tag = toLocale(locale);
  if (!tag) throw new Error(`The locale must be a language tag such as de or pt-BR, not "${locale}"`);
  const builtIn = [PLATFORM_FOLDER, ...(target ? [readTarget(target).bundles] : [])];
  const inventory = new Inventory(builtIn, tag);
  for (const folder of plugins) inventory.addFolder(resolve(folder));
  speak(inventory.locale, () => inventory.latest);
  const dataFolder = provideDataFolder(data);
  const kernel = createKernel(inventory, { dataFolder: dataFolder.path });
  const output: string[] = [];
  kernel.printed.on(({ text }) => output.push(text));
  await kernel.start();
  if (watch) await kernel.updater.watch();
  await kernel.updater.settled();

  let stopped: Promise<void> | undefined;
  return {
    ...kernel.api(),
    output,
    refresh: () => kernel.updater.refresh(inventory.folders).then(() => kernel.updater.settled()),
    stop: () => (stopped ??= kernel.stop().finally(dataFolder.release)),
  };
}
