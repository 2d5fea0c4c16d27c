import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import type { Engine } from '../host/environment';
import type { Definitions } from '../host/modules';
import type { Scope } from '../host/scope';
import type { ConsoleWrite } from '../protocol';
import { createGlobals, type MainGlobals } from './globals';

interface Parts {
  /** The text of a compiled script. */
  readScript(name: string): Promise<string>;
  /** The `electron` module, as far as this process has it. Throws if it has none. */
  electron(): unknown;
  print(line: ConsoleWrite): void;
}

/** How a Node process runs a bundle's main-side code. */
export function createEngine({ readScript, electron, print }: Parts): Engine {
  const globals = new WeakMap<Scope, MainGlobals>();
  return {
    define: async ({ script }) => define(script, await readScript(script)),
    globalsFor: (scope) => {
      const made = createGlobals(scope, print);
      globals.set(scope, made);
      return made;
    },
    provide: (scope, specifier, importer) => {
      const name = specifier.replace(/^node:/, '');
      if (name === 'timers') return globals.get(scope);
      if (name === 'timers/promises') return globals.get(scope)?.promises;
      return name === 'electron' ? electron() : createRequire(importer)(specifier);
    },
  };
}

function define(name: string, script: string): Definitions {
  let definitions: Definitions = {};
  const run = compileFunction(script, ['penumbraDefine'], { filename: name });
  run((_name: string, defined: Definitions) => (definitions = defined));
  return definitions;
}
