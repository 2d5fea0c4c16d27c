import { setImmediate } from 'node:timers/promises';
import { deferred } from '../util/async';
import { messageOf, toErrorData } from '../util/errors';
import { createKernel, type Kernel } from '../kernel/kernel';
import { type LaunchRequest, reportToTerminal, survey, writeAsPlatform } from '../kernel/launch';
import { onSignals } from './signals';

export interface HeadlessRequest extends LaunchRequest {
  readonly action?: Action;
}

interface Action {
  readonly id: string;
  readonly variables: Readonly<Record<string, string>>;
}

/** Runs the bundles in this process until it is told to end, or until the action has. Gives the exit code. */
export async function runHeadless(request: HeadlessRequest): Promise<number> {
  const { inventory, product, dataFolder } = survey(request);
  const kernel = createKernel(inventory, { ...request, dataFolder, product });
  reportToTerminal(kernel.entries, kernel.problems, kernel.owners);
  kernel.printed.on(({ stream, text }) => writeAsPlatform(kernel.owners, process[`std${stream}`], text));
  const release = kernel.guard();
  const interrupted = untilSignalled(kernel.turns);
  await kernel.start();

  const { action } = request;
  const work = action ? runAction(kernel, action) : kernel.updater.watch().then(() => interrupted);
  const json = await Promise.race([work, interrupted]);
  await kernel.stop();
  // Let this turn of the event loop end. Only then is a bundle reported that has blocked the process.
  await setImmediate();
  release();
  // The result is printed last, once no plug-in can print anything after it.
  if (json !== undefined) process.stdout.write(`${json}\n`);
  return action && json === undefined ? 1 : 0;
}

function untilSignalled(turns: Kernel['turns']): Promise<undefined> {
  const signalled = deferred<undefined>();
  // Signal handlers alone do not keep Node running.
  setInterval(() => {}, 2 ** 30);
  onSignals(() => signalled.resolve(undefined), turns);
  return signalled.promise;
}

/** Gives the result as JSON, or logs why there is none. */
async function runAction(kernel: Kernel, { id, variables }: Action): Promise<string | undefined> {
  try {
    await kernel.updater.settled();
    const result = await kernel.api().actions.run(id, variables);
    try {
      return JSON.stringify(result) ?? 'null';
    } catch (error) {
      throw new TypeError(`its result cannot be written as JSON: ${messageOf(error)}`, { cause: error });
    }
  } catch (error) {
    const data = toErrorData(error);
    // A stack that runs only through the platform would tell the user nothing.
    const culprit = kernel.scripts.culpritOf(data.stack ?? '');
    const isPlatforms = kernel.lifecycle.all.some(
      (run) => run.id === culprit && run.resolved.bundle.descriptors.isPlatform,
    );
    const stack = culprit && !isPlatforms ? data.stack : undefined;
    kernel.entries.write('error', undefined, `The action ${id} failed`, { ...data, stack });
    return undefined;
  }
}
