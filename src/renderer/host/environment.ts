import * as react from 'react';
import * as reactDom from 'react-dom';
import * as reactDomClient from 'react-dom/client';
import * as jsxRuntime from 'react/jsx-runtime';
import type { Workbench } from '../../api';
import { ignore } from '../../util/async';
import type { Environment } from '../../host/environment';
import type { Host } from '../../host/host';
import type { Scope } from '../../host/scope';
import type { ConsoleWrite, KernelServices } from '../../protocol';
import { kernelGuards } from '../../protocol/guards';
import type { Peer } from '../../protocol/rpc';
import type { Desktop, Shell } from '../../protocol/shell';
import { createGlobals } from './globals';
import { createHooks } from './hooks';
import { loadScript } from './scripts';

const LINES_PER_MESSAGE = 2000;

/** Every bundle shares the workbench's one React. */
const SHARED: Readonly<Record<string, object>> = {
  react,
  'react/jsx-runtime': jsxRuntime,
  'react-dom': reactDom,
  'react-dom/client': reactDomClient,
};

interface Page {
  readonly peer: Peer;
  readonly folders: readonly string[];
  readonly desktop: Desktop;
  readonly shell: Promise<Shell>;
  host(): Host;
}

/** How the window hosts plug-ins. */
export function createEnvironment(page: Page): Environment {
  const kernel = page.peer.proxy<KernelServices>('kernel', Object.keys(kernelGuards));
  const print = batchLines(kernel);
  const hooks = new WeakMap<Scope, object>();
  return {
    side: 'renderer',
    kernel,
    folders: page.folders,
    connection: async () => page.peer,
    runAs: (_owner, work) => work(),
    isUsable: () => true,
    print,
    workbenchFor: (bundle) => createWorkbench(page, bundle),
    define: ({ script }) => loadScript(script),
    globalsFor: (scope) => createGlobals(scope, print),
    provide: (scope, specifier) => {
      if (Object.hasOwn(SHARED, specifier)) return SHARED[specifier];
      if (specifier !== 'penumbra-rcp/react') throw new Error(`${specifier} does not exist in the window`);
      const host = page.host();
      if (!hooks.has(scope)) hooks.set(scope, createHooks(host, scope, host.guest(scope.owner.run).api));
      return hooks.get(scope);
    },
  };
}

function batchLines(kernel: KernelServices): (line: ConsoleWrite) => void {
  const lines: ConsoleWrite[] = [];
  const flush = (): void => void (lines.length > 0 && kernel.writeConsole(lines.splice(0)).catch(ignore));
  return (line) => {
    if (lines.length === 0) queueMicrotask(flush);
    if (lines.push(line) === LINES_PER_MESSAGE) flush();
  };
}

function createWorkbench({ shell, desktop, host }: Page, bundle: string): Workbench {
  return {
    notify: (message, options) =>
      void shell
        .then((ready) => ready.notify(bundle, String(message), options))
        .catch((error) => host().blame(bundle, `The notification "${message}" was not shown`, error)),
    showView: async (id) => (await shell).showView(id),
    showPerspective: async (id) => (await shell).showPerspective(id),
    reveal: (path) => desktop.reveal(path),
    chooseFile: (title, extensions) => desktop.chooseFile(title, extensions),
    saveText: (suggestedName, text) => desktop.saveText(suggestedName, text),
  };
}
