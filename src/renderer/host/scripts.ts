import {
  type Definition,
  type Definitions,
  type Factory,
  type FileContext,
  kindOf,
  type Linkage,
  type Module,
  runFactory,
  type StaticImports,
} from '../../host/definitions';
import { CODE_ORIGIN } from '../../protocol';
import { withFiles } from './files';
import { whenLoaded } from './loading';

/** What a script says of one module. `path` is where the bundle serves the file. */
interface Compiled {
  readonly id: string;
  readonly path: string;
  readonly links: Readonly<Record<string, string | null>>;
  readonly imports?: StaticImports;
  readonly factory: Factory;
}

const delivered = new WeakMap<object, Definitions>();
/** A bundle that restarts finds its libraries parsed and optimized, and only has to evaluate them again. */
const loaded = new Map<string, WeakRef<Definitions>>();
const collected = new FinalizationRegistry<string>((name) => loaded.get(name)?.deref() ?? loaded.delete(name));

// What every compiled script calls.
Object.assign(window, {
  penumbraDefine: (modules: readonly Compiled[]): void => {
    if (document.currentScript) delivered.set(document.currentScript, modules.map(toDefinition));
  },
});

/** Runs a compiled script. It is a classic one, since a page never frees a module. */
export async function loadScript(name: string): Promise<Definitions> {
  const known = loaded.get(name)?.deref();
  if (known) return known;
  const script = Object.assign(document.createElement('script'), { src: `${CODE_ORIGIN}/${name}`, crossOrigin: '' });
  document.head.append(script);
  await whenLoaded(script);
  const definitions = delivered.get(script);
  delivered.delete(script);
  script.remove();
  if (!definitions) throw new Error(`The script ${name} could not be loaded`);
  loaded.set(name, new WeakRef(definitions));
  collected.register(definitions, name);
  return definitions;
}

function toDefinition({ id, path, links, imports, factory }: Compiled): Definition {
  const definition: Definition = {
    id,
    imports,
    resolve: (specifier) => (Object.hasOwn(links, specifier) ? (links[specifier] ?? undefined) : undefined),
    instantiate: (linkage) => {
      const module: Module = { exports: {} };
      const globals = withFiles(linkage);
      const meta = { ...globals.metaOf(path), filename: id, dirname: id.replace(/[/\\][^/\\]*$/, '') };
      return { module, run: () => runFactory(factory, globals, { ...importsOf(definition, linkage), module, meta }) };
    },
  };
  return definition;
}

function importsOf(definition: Definition, linkage: Linkage): Omit<FileContext, 'module' | 'meta'> {
  return {
    require: (specifier) => linkage.require(definition, specifier, kindOf(definition, specifier)),
    import: async (toNamespace, specifier) =>
      toNamespace((await linkage.import(definition, String(specifier))).exports),
    isNamespace: linkage.isNamespace,
  };
}
