import { createRequire } from 'node:module';
import type { Engine } from '../host/environment';
import type { Scope } from '../host/scope';
import type { ConsoleWrite } from '../protocol';
import { moduleNotFound } from '../util/specifiers';
import { createGlobals, type MainGlobals } from './globals';
import { withOwnedHandles } from './handles';
import { defineScript } from './modules/loader';
import { isBuiltIntoMain } from './modules/resolve';
import { standIn } from './stand-in';

interface Dependencies {
  /** The text of a compiled script. */
  readScript(name: string): Promise<string>;
  /** The `electron` module, as far as this process has it. Throws if it has none. */
  electron(): unknown;
  print(line: ConsoleWrite): void;
}

/** How a Node process runs a bundle's main-side code. */
export function createEngine({ readScript, electron, print }: Dependencies): Engine {
  const globals = new WeakMap<Scope, MainGlobals>();
  return {
    define: async ({ script }) => defineScript(await readScript(script)),
    globalsFor: (scope) => {
      const made = createGlobals(scope, print);
      globals.set(scope, made);
      return made;
    },
    provide: (scope, specifier, importer) => {
      if (!isBuiltIntoMain(specifier)) throw moduleNotFound(`Cannot find module '${specifier}' from ${importer}`);
      const name = specifier.replace(/^node:/, '');
      if (name === 'timers') return globals.get(scope);
      if (name === 'timers/promises') return globals.get(scope)?.promises;
      if (name === 'process') {
        const own = Object.entries(globals.get(scope)?.process ?? {});
        return standIn(process, scope, Object.fromEntries(own.map(([key, member]) => [key, () => member])));
      }
      if (/^electron(\/|$)/.test(name)) return electron();
      return withOwnedHandles(scope, name, createRequire(importer)(specifier));
    },
  };
}
