/** Follows an `import` of another bundle's package along the wiring. */
import type { Side } from '../../protocol';
import { didYouMean } from '../../util/suggest';
import { libraryOf } from '../../util/specifiers';
import { hasLibrary } from '../bundles/libraries';
import { LIBRARIES } from '../compiler/program';
import { quote } from '../descriptors/problems';
import type { InstalledBundle, NotFound, PackageLookup } from '../model';
import type { Wiring } from '../resolver';
import { explainMissingPackage, type Family, findPackageFiles, isUsableOn, remedyForNeighbour } from './sources';

type Wirings = ReadonlyMap<InstalledBundle, Wiring>;

export function exportsOf({ bundle, fragments }: Family): string[] {
  return [
    ...new Set(
      [bundle, ...fragments].flatMap(({ descriptors }) => descriptors.manifest.exports.map(({ name }) => name)),
    ),
  ];
}

export function findPackage(wirings: Wirings, importer: Wiring, name: string, side: Side): PackageLookup {
  const exporters = exportersOf(wirings, importer, name);
  const hasOwnFiles = exporters.some((exporter) => findPackageFiles(exporter, name).length > 0);
  // A library's name stands for all of its subpaths.
  const lender = (hasOwnFiles ? [] : [...exporters, ...exportersOf(wirings, importer, libraryOf(name))]).find(
    ({ bundle }) => hasLibrary(bundle.files, name),
  );
  if (lender) {
    const { bundle } = lender;
    return { found: true, exporter: bundle, source: { files: bundle.files, path: LIBRARIES, library: name } };
  }
  if (!exporters[0]) return explainUnwired(wirings, importer, name);
  let elsewhere: string | undefined;
  for (const exporter of exporters) {
    const files = findPackageFiles(exporter, name);
    const usable = files.find((file) => isUsableOn(side, file));
    if (usable) return { found: true, exporter: exporter.bundle, source: usable.source };
    elsewhere ??= files[0]?.source.files.describe(files[0].source.path);
  }
  if (!elsewhere) return explainMissingPackage(exporters[0], name);
  return {
    found: false,
    code: 'package-on-other-side',
    message: `The package ${name} is ${elsewhere}, which ${side === 'main' ? 'the main process' : 'the window'} cannot import.`,
    remedy: 'Move what both sides need to common/, or call it through an action handler.',
  };
}

function exportersOf(wirings: Wirings, importer: Wiring, name: string): Wiring[] {
  const imported = importer.wires.find(
    ({ requirement }) => requirement.kind === 'package' && requirement.name === name,
  );
  return imported
    ? [wirings.get(imported.provider)!]
    : [...requiredBy(wirings, importer), importer].filter((one) => exportsOf(one).includes(name));
}

/** The bundles that it requires, and those that they pass on with `visibility:=reexport`. */
export function requiredBy(wirings: Wirings, importer: Wiring): Wiring[] {
  const reached = new Set([importer]);
  for (const wiring of reached) {
    for (const { requirement, provider } of wiring.wires) {
      if (requirement.kind === 'bundle' && (wiring === importer || requirement.reexport))
        reached.add(wirings.get(provider)!);
    }
  }
  return [...reached].slice(1);
}

function explainUnwired(wirings: Wirings, importer: Wiring, specifier: string): NotFound {
  const { id, descriptors } = importer.bundle;
  const all = [...wirings.values()];
  const library = libraryOf(specifier);
  const isLent = all.some((wiring) => exportsOf(wiring).includes(library) && hasLibrary(wiring.bundle.files, library));
  const name = isLent ? library : specifier;
  const exporter = all.find((wiring) => exportsOf(wiring).includes(name))?.bundle;
  if (exporter) {
    const declared = descriptors.manifest.requirements.find(
      (one) => one.name === (one.kind === 'package' ? name : exporter.id),
    );
    const remedy = declared
      ? `Change the requirement at ${descriptors.manifestFile}:${declared.line}, so that ${exporter.id} ${exporter.version} meets it.`
      : `Add "Require-Bundle: ${exporter.id}" or "Import-Package: ${name}" to ${descriptors.manifestFile}.`;
    return {
      found: false,
      code: 'package-not-wired',
      message: `${exporter.id} exports ${name}, but ${id} is not wired to it.`,
      remedy,
    };
  }
  const required = requiredBy(wirings, importer);
  const owner = [importer, ...required, ...all.filter(({ bundle }) => `${name}.`.startsWith(`${bundle.id}.`))].find(
    (wiring) => findPackageFiles(wiring, name).length > 0,
  );
  if (owner) {
    const wiring =
      owner === importer || required.includes(owner)
        ? ''
        : `, and "Require-Bundle: ${owner.bundle.id}" to ${descriptors.manifestFile}`;
    // As in Java, the import may name a class of an exported package.
    const dot = name.lastIndexOf('.');
    const [parent, type] = [name.slice(0, dot), name.slice(dot + 1)];
    const [entry] = /^\p{Lu}/u.test(type) && exportsOf(owner).includes(parent) ? findPackageFiles(owner, parent) : [];
    const neighbour = entry && remedyForNeighbour(entry.source, type);
    const remedy = neighbour
      ? `Import ${type} from "${parent}". ${neighbour}`
      : `Add "Export-Package: ${name}" to ${owner.bundle.descriptors.manifestFile}${wiring}.`;
    return {
      found: false,
      code: 'package-not-exported',
      message: `${owner.bundle.id} has the package ${name}, but does not export it.`,
      remedy,
    };
  }
  const ways = [
    `install a bundle with "Export-Package: ${name}" and name it under Require-Bundle in ${descriptors.manifestFile}`,
    `put the library into the bundle's node_modules, with "npm install --prefix" and the bundle's folder`,
  ];
  const remedy = /^penumbra[\w-]*(\/|$)/.test(name)
    ? 'The API is in "penumbra-rcp" and, for views, in "penumbra-rcp/react".'
    : (didYouMean(name, all.flatMap(exportsOf)) ??
      `Either ${(name.includes('.') ? ways : ways.toReversed()).join(', or ')}.`);
  return {
    found: false,
    code: 'unknown-package',
    message: `No resolved bundle exports ${quote(name)}, and it is no library of ${id}.`,
    remedy,
  };
}
