/** What a worker thread starts with when its file is a bundle's own. It loads that file as the main thread would. */
import { createRequire } from 'node:module';
import type { ModuleScope } from '../../host/definitions';
import { Modules } from '../../host/modules';
import { ignore } from '../../util/async';
import { moduleNotFound } from '../../util/specifiers';
import { Loader } from './loader';
import { isBuiltIntoMain, Resolver } from './resolve';
import type { Settings } from './settings';

const [asked = '', json = ''] = process.argv.splice(2, 2);
const settings = JSON.parse(json) as Settings;
const file = new Resolver().resolve(asked, settings.root, 'import');
if (!file) throw moduleNotFound(`Cannot find module '${asked}'`);
process.argv[1] = file;

// Whatever the thread makes ends with it, so nothing needs an owner.
const scope: ModuleScope = {
  owner: { run: 0, id: settings.root },
  state: 'open',
  enter: (work) => work(),
  own: () => ignore,
  blame: (message) => console.error(message),
};

const modules: Modules = new Modules(scope, {
  globals: globalThis,
  modulesOf: () => modules,
  importPackage: async (name) => provide(name),
  provide,
});

function provide(specifier: string): unknown {
  if (isBuiltIntoMain(specifier) && specifier !== 'penumbra-rcp') return createRequire(file!)(specifier);
  throw moduleNotFound(
    `Cannot find module '${specifier}'. A worker thread has its bundle's files and libraries, but neither the API nor other bundles' packages.`,
  );
}

// A rejection that is left alone reaches the worker's "error" event.
void modules
  .add({ run: 0, script: file, packages: {} }, async () => [new Loader(settings).read(file)])
  .then(() => modules.load({ run: 0, module: file }));
