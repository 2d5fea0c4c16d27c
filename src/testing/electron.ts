/** Starts Electron under Playwright. */
import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Electron, ElectronApplication, Page } from 'playwright-core';
import { readyElectron } from '../cli/electron/launch';
import { ignore } from '../util/async';

/** Each of these can start Electron. They are looked for in the project that is being tested. */
const PLAYWRIGHT_PACKAGES = ['@playwright/test', 'playwright', 'playwright-core'];
const WINDOW_LIMIT_MS = 60_000;
const QUIT_LIMIT_MS = 15_000;

/** These keep Chromium off the graphics card and the network. */
export const QUIET_FLAGS: readonly string[] = ['--disable-gpu', '--disable-background-networking'];

export interface Launch {
  readonly electron: ElectronApplication;
  readonly page: Page;
  printed(): string;
  /** Asks the application to quit, and kills it if it has not done so in time. */
  end(): Promise<void>;
}

/** `args` must differ from those of any other launch that is under way, since the process is known by them. */
export async function launchElectron(
  args: readonly string[],
  env: NodeJS.ProcessEnv,
  program?: string,
): Promise<Launch> {
  const launcher = findPlaywright();
  const executablePath = program || (await readyElectron());
  let printed = '';
  let own: ChildProcess | undefined;
  // Playwright hands over the process only after it has read the first output, so the process is caught as it starts.
  const adopt = (message: unknown): void => {
    const child = (message as { process: ChildProcess }).process;
    child.once('spawn', () => {
      if (own || !args.every((arg) => child.spawnargs.join(' ').includes(arg))) return;
      own = child;
      for (const stream of [child.stdout, child.stderr])
        stream?.setEncoding('utf8').on('data', (text: string) => (printed += text));
    });
  };
  subscribe('child_process', adopt);
  try {
    const electron = await launcher.launch({
      executablePath,
      args: [...args],
      env: env as Record<string, string>,
      // The page follows the application's theme, not one that Playwright emulates.
      colorScheme: null,
    });
    evaluateBetweenTasks(electron);
    const child = electron.process();
    const page = await electron.firstWindow({ timeout: WINDOW_LIMIT_MS });
    return { electron, page, printed: () => printed, end: () => end(electron, child) };
  } catch (cause) {
    own?.kill('SIGKILL');
    throw new Error(`No window opened. The application printed:\n${printed}`, { cause });
  } finally {
    unsubscribe('child_process', adopt);
  }
}

async function end(electron: ElectronApplication, child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const exited = new Promise((resolve) => child.once('exit', resolve));
  const killing = setTimeout(() => child.kill('SIGKILL'), QUIT_LIMIT_MS);
  // After this signal the application quits without asking about unsaved work. Windows cannot send it from outside.
  void electron
    .evaluate(() => process.emit('SIGTERM', 'SIGTERM'))
    .then(() => electron.close())
    .catch(ignore);
  await exited;
  clearTimeout(killing);
}

function findPlaywright(): Electron {
  for (const from of [join(process.cwd(), 'package.json'), __filename]) {
    const load = createRequire(from);
    for (const name of PLAYWRIGHT_PACKAGES) {
      try {
        return (load(name) as typeof import('playwright-core'))._electron;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
      }
    }
  }
  throw new Error('Window tests need Playwright. Install it with: npm install --save-dev playwright-core');
}

/**
 * Node's inspector interrupts a busy process to run what `evaluate` is given. That code would find the application half
 * way through a change. Its answer would also wait for the interrupted task, and be lost if garbage were collected in
 * the meantime ("Resulting promise was garbage collected"). So the code runs, and answers, in tasks of its own.
 */
function evaluateBetweenTasks(electron: ElectronApplication): void {
  const evaluate = electron.evaluate.bind(electron) as (work: unknown, argument: unknown) => Promise<never>;
  electron.evaluate = (work: unknown, argument?: unknown): Promise<never> => {
    if (typeof work !== 'function') return evaluate(work, argument);
    const body = `const nextTask = () => new Promise((resolve) => setImmediate(resolve));
      return nextTask().then(() => (${String(work)})(electron, argument)).finally(nextTask);`;
    // oxlint-disable-next-line no-new-func -- Playwright sends a function as its text, so it can close over nothing.
    return evaluate(new Function('electron', 'argument', body), argument);
  };
}
