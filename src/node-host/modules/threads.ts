import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Threads from 'node:worker_threads';
import type { ModuleScope } from '../../host/definitions';
import type { Settings } from './settings';

/** A bundle's `node:worker_threads`. Its workers end with it, and can start from TypeScript. */
export function ownedThreads(scope: ModuleScope, settings: Settings): typeof Threads {
  const threads = require('node:worker_threads') as typeof Threads;

  class Worker extends threads.Worker {
    constructor(script: string | URL, options: Threads.WorkerOptions = {}) {
      const file = script instanceof URL && script.protocol === 'file:' ? fileURLToPath(script) : String(script);
      const isOwn = file.startsWith(settings.root) && !file.slice(settings.root.length).includes('node_modules');
      const isCompiled = !options.eval && (isOwn || /\.[cm]?tsx?$/.test(file));
      const argv = [resolve(file), JSON.stringify(settings), ...(options.argv ?? [])];
      super(isCompiled ? settings.threadScript : script, isCompiled ? { ...options, argv } : options);
      // Whoever listens has stopped too, and would take the end for a failure.
      const release = (): void => {
        for (const event of ['exit', 'message'] as const) this.removeAllListeners(event);
        void this.terminate();
      };
      this.once('exit', scope.own({ kind: 'worker', name: options.eval ? 'evaluated code' : file, release }));
    }
  }

  return { ...threads, Worker };
}
