/** Has the compiler compare each class that a descriptor names with what its schema asks for. */
import type { ElementData } from '../../protocol/contribution';
import type { Analysis, ClassLookup, InstalledBundle, ResolvedBundle } from '../../kernel/model';
import type { BaseTypes } from './based-on';
import { block, HEADING, Identifiers, literal, type Output } from './source';

/** The rules by which the platform makes an object from a module, written as TypeScript types. */
const PRELUDE = `
export type Fits<Wanted, Actual extends Wanted> = Actual;
export type Exported<Module, Name extends string> =
  Name extends keyof Module ? Module[Name] : Module extends Function ? Module :
  "default" extends keyof Module ? Module["default"] : undefined;
export type Made<Class> =
  Class extends new (...args: never) => infer Instance ? Product<Class, Instance> : NotAnExportedClass;
export interface NotAnExportedClass { missing: true }
export type Product<Class, Instance> =
  Instance extends { create(): infer Result } ? IsFactory<Class, Instance> extends true ? Awaited<Result> : Instance : Instance;
export type IsFactory<Class, Instance> =
  Class extends { factory: infer Said extends boolean } ? true extends Said ? true : false :
  Methods<Instance> extends "create" | "setInitializationData" ? true : false;
export type Methods<Instance> = { [Name in keyof Instance]-?: Instance[Name] extends Function ? Name : never }[keyof Instance];
`;

interface Claim {
  readonly className: string;
  readonly lookup: ClassLookup;
  readonly wanted: string;
  readonly place: string;
  /** The id, if it is an action handler. */
  readonly action?: string;
}

export function checkContributions(
  bundles: readonly ResolvedBundle[],
  analysis: Analysis,
  baseTypes: BaseTypes,
  output: Output,
): string {
  const identifiers = new Identifiers();
  const claims = bundles.flatMap((resolved) => [
    ...activatorOf(resolved.bundle, analysis),
    ...classesOf(resolved, analysis, baseTypes),
  ]);
  const checks = claims.flatMap(({ className, lookup, wanted, place }) => {
    if (!lookup.found) return [];
    const exported = exportedBy(lookup, output);
    // Without `basedOn` it need not be a class: a view is a function.
    const comparison = wanted === 'unknown' ? `{}, ${exported}` : `${wanted}, Made<${exported}>`;
    return `// ${literal(place)}\nexport type ${identifiers.next(`${className}.Fits`)} = Fits<${comparison}>;\n`;
  });
  return [HEADING, "import type {} from 'penumbra-rcp';\n", ...checks, ...declareActions(claims, output), PRELUDE].join(
    '\n',
  );
}

/** Declares the types of `actions.run` for each handler, from the signature of the handler's `run` method. */
function declareActions(claims: readonly Claim[], output: Output): string[] {
  const members = claims.flatMap(({ action, lookup }) =>
    action && lookup.found ? `${literal(action)}: Made<${exportedBy(lookup, output)}>;` : [],
  );
  return block("declare module 'penumbra-rcp'", block('interface ActionHandlers', members));
}

function exportedBy({ source, exportName }: ClassLookup & { found: true }, output: Output): string {
  return `Exported<typeof ${output.importOf(source)}, ${literal(exportName)}>`;
}

function activatorOf(bundle: InstalledBundle, analysis: Analysis): Claim[] {
  if (!bundle.activator) return [];
  const { className, file, line } = bundle.activator;
  const wanted = 'import("penumbra-rcp").BundleActivator';
  return [{ className, lookup: analysis.findClass(bundle, className), wanted, place: `${file}:${line}` }];
}

function classesOf({ bundle, contribution }: ResolvedBundle, analysis: Analysis, baseTypes: BaseTypes): Claim[] {
  const withDescendants = (element: ElementData): ElementData[] => [
    element,
    ...element.children.flatMap(withDescendants),
  ];
  return contribution.extensions.flatMap(({ point, file, elements }) =>
    elements.flatMap(withDescendants).flatMap((element) => {
      const rules = analysis.schemaOf(point)?.elements.get(element.name)?.attributes.values() ?? [];
      return [...rules].flatMap((rule) => {
        const named = rule.type === 'class' && classNamedBy(element, rule.name);
        if (!named) return [];
        const { holder, className } = named;
        const owner = holder ? analysis.resolved.findLast((one) => one.bundle.id === holder)?.bundle : bundle;
        if (!owner) return [];
        const lookup = analysis.findClass(owner, className);
        const action = point === 'penumbra.actions.handlers' ? element.attributes.id : undefined;
        return { className, lookup, wanted: baseTypes.of(point, rule), place: `${file}:${element.line}`, action };
      });
    }),
  );
}

/** Reads `class`, `bundle/class`, `class:data`, or a child element that stands for the attribute. */
function classNamedBy(element: ElementData, attribute: string): { holder?: string; className: string } | undefined {
  const child = element.children.find(({ name }) => name === attribute)?.attributes;
  const text = element.attributes[attribute] || [child?.plugin, child?.class].filter(Boolean).join('/');
  const [className, holder] = text
    .replace(/:.*|\s+/gs, '')
    .split('/')
    .reverse();
  return className ? { holder, className } : undefined;
}
