/** The bundles' own processes, under Electron. */
import { app, utilityProcess } from 'electron';
import type { ProcessInfo } from '../api';
import type { Child } from '../kernel/processes/child';

export function forkUtility(script: string, args: readonly string[], name: string): Child {
  const child = utilityProcess.fork(script, [...args], {
    serviceName: name,
    // On Windows, 'inherit' crashes an application that has no console, such as one started from Explorer.
    stdio: ['ignore', 'pipe', 'pipe'],
    // On macOS, a native addon that a plug-in brings is not signed by the product's maker.
    allowLoadingUnsignedLibraries: true,
  });
  child.stdout?.on('data', (chunk: Buffer) => process.stdout.write(chunk));
  return {
    transport: {
      send: (message) => child.postMessage(message),
      onMessage: (receive) => void child.on('message', receive),
    },
    stderr: child.stderr,
    pid: new Promise((resolve) => child.once('spawn', () => child.pid && resolve(child.pid))),
    ended: new Promise((resolve) => {
      child.once('exit', (code) => resolve(`exit code ${code}`));
      // Without a listener, a fatal error in V8 would be thrown in this process too.
      (child as NodeJS.EventEmitter).on('error', (type: string, place: string) => resolve(`${type} in ${place}`));
    }),
  };
}

/** The main process, the window's, and those of the given bundles. */
export function measureProcesses(own: readonly { bundle: string; pid: number }[]): ProcessInfo[] {
  return app.getAppMetrics().flatMap(({ type, pid, memory, cpu }): ProcessInfo[] => {
    const bundle = own.find((one) => one.pid === pid)?.bundle;
    const kind = bundle ? 'own' : ({ Browser: 'main', Tab: 'window' } as const)[type as 'Browser' | 'Tab'];
    const cpuMs = cpu.cumulativeCPUUsage === undefined ? undefined : cpu.cumulativeCPUUsage * 1000;
    return kind ? [{ kind, bundle, pid, memoryBytes: memory.workingSetSize * 1024, cpuMs }] : [];
  });
}
