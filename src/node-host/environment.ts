import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { namedError } from '../util/errors';
import type { Environment } from '../host/environment';
import type { Definitions } from '../host/modules';
import type { Scope } from '../host/scope';
import type { ElementRef, Unit } from '../protocol';
import { createServices } from '../kernel/hosts/services';
import { createGlobals, type MainGlobals } from './globals';
import type { Kernel } from '../kernel/kernel';

/** How the main process hosts plug-ins. */
export function createEnvironment(kernel: Kernel): Environment {
  const hasWindow = kernel.options.native !== undefined;
  const globals = new WeakMap<Scope, MainGlobals>();
  return {
    side: 'main',
    kernel: createServices(kernel, 'main'),
    folders: kernel.inventory.folders,
    connection: () => kernel.window.connection(),
    runAs: (owner, work) => kernel.owners.runAs(owner, work),
    isUsable: (point, element) => hasWindow || !needsWindow(kernel, point, element),
    print: (line) => kernel.print(line),
    workbenchFor: (bundle) => kernel.window.workbenchFor(bundle),
    define: async (unit) => define(kernel, unit),
    globalsFor: (scope) => {
      const made = createGlobals(scope, (line) => kernel.print(line));
      globals.set(scope, made);
      return made;
    },
    provide: (scope, specifier, importer) => {
      const name = specifier.replace(/^node:/, '');
      if (name === 'timers') return globals.get(scope);
      if (name === 'timers/promises') return globals.get(scope)?.promises;
      if (name === 'electron' && !hasWindow) throw namedError('NoWindow', 'A headless run has no electron module');
      return createRequire(importer)(specifier);
    },
  };
}

function define({ scripts }: Kernel, { script: name }: Unit): Definitions {
  const program = scripts.get(name);
  if (!program) throw namedError('Stopped', 'The bundle has stopped');
  let definitions: Definitions = {};
  const run = compileFunction(program.script, ['penumbraDefine'], { filename: name });
  run((_name: string, defined: Definitions) => (definitions = defined));
  return definitions;
}

/** Whether an element names classes, and all of them are the window's. */
function needsWindow({ lifecycle }: Kernel, point: string, { run, data }: ElementRef): boolean {
  const { analysis } = lifecycle;
  const declared = analysis.describeSchema(point)?.elements.find(({ name }) => name === data.name)?.attributes;
  const attributes = declared?.filter(({ type }) => type === 'class').map(({ name }) => name) ?? ['class'];
  const classNames = attributes.flatMap((name) => data.attributes[name]?.split(':')[0]?.trim() || []);
  const bundle = classNames.length > 0 ? lifecycle.find(run)?.resolved.bundle : undefined;
  return (
    bundle !== undefined &&
    classNames.map((name) => analysis.findClass(bundle, name)).every((one) => one.found && one.side === 'renderer')
  );
}
