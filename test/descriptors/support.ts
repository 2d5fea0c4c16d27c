import { relative } from 'node:path';
import type { Problem } from '../../src/api';
import { analyze, type AnalysisOptions } from '../../src/kernel/analysis';
import { listLocations, readBundle } from '../../src/kernel/bundles';
import { type BundleSpec, tempFolder, writeBundle } from '../support/bundles';

/** By folder name. A name such as `a@2` is the bundle `a` at version 2. */
export type Specs = Record<string, BundleSpec>;

export const SEEDED = { seed: 20_261_220, numRuns: 300 };

export function write(specs: Specs, folder = tempFolder()) {
  for (const [name, spec] of Object.entries(specs)) {
    const [id = name, version = '1.0.0'] = name.split('@');
    const identity = spec.pluginXml === undefined ? id : `${id};singleton:=true`;
    const headers = { 'Bundle-SymbolicName': identity, 'Bundle-Version': version, ...spec.headers };
    writeBundle(folder, name, { ...spec, headers });
  }
  return folder;
}

/** Reads and analyses a plug-ins folder. */
export function load(folder: string, options: AnalysisOptions & { locale?: string } = {}) {
  const readings = listLocations(folder).map((location) => readBundle(location, options));
  const bundles = readings.flatMap(({ bundle }) => bundle ?? []);
  const analysis = analyze(bundles, options);
  const problems = [...readings.flatMap((reading) => reading.problems), ...analysis.problems];
  const nameOf = (location: string) => relative(folder, location).replaceAll('\\', '/');
  const resolvedOf = (id: string) => analysis.resolved.find(({ bundle }) => bundle.id === id)!;
  return {
    readings,
    bundles,
    analysis,
    problems,
    /** Each problem as `file:line:column severity code`. */
    headings: problems.map((one) => `${nameOf(one.file)}:${one.line}:${one.column} ${one.severity} ${one.code}`),
    running: analysis.resolved.map(({ bundle }) => nameOf(bundle.location)),
    bundle: (id: string) => bundles.find((bundle) => bundle.id === id)!,
    resolvedOf,
    elementsOf: (id: string) => resolvedOf(id).contribution.extensions.flatMap(({ elements }) => elements),
  };
}

export function install(specs: Specs, options?: Parameters<typeof load>[1]) {
  return load(write(specs), options);
}

export function textOf({ message, remedy }: Problem) {
  return `${message} ${remedy}`;
}

export function requiring(bundles: string): BundleSpec {
  return { headers: { 'Require-Bundle': bundles } };
}

/** A bundle that declares the point `p`, with these declarations in its schema. */
export function pointWith(declarations: string, files = {}): BundleSpec {
  return {
    pluginXml: '<extension-point id="p" name="P" schema="schema/p.exsd"/>',
    files: { 'schema/p.exsd': `<schema>\n${declarations}\n</schema>`, ...files },
  };
}

/** A point that takes any number of `<item>`, whose type has this content. */
export function itemPoint(content: string, more = '') {
  const items = '<sequence><element ref="item" minOccurs="0" maxOccurs="unbounded"/></sequence>';
  return pointWith(element('extension', items) + element('item', content) + more);
}

export function element(name: string, content = '') {
  return `<element name="${name}"><complexType>${content}</complexType></element>`;
}

export function attribute(name: string, meta: string, use = 'optional') {
  const annotation = `<annotation><appInfo><meta.attribute ${meta}/></appInfo></annotation>`;
  return `<attribute name="${name}" use="${use}">${annotation}</attribute>`;
}

/** A bundle that extends `core.p`. Its elements start on line 5. */
export function extending(elements: string, files = {}): BundleSpec {
  return { pluginXml: `<extension point="core.p">\n${elements}\n</extension>`, files };
}
