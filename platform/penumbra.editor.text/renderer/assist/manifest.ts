/** What may stand where in a MANIFEST.MF, by the bundles that are installed now. */
import { clip } from 'penumbra.widgets.internal';
import { bundleOf } from '../bundles';
import { type BundleInfo, platform } from 'penumbra-rcp';
import { type ManifestSpot, manifestSpotAt } from './manifest-spot';
import { type Choice, nameOf, type SlotFinder } from './offer';
import { ownCode } from './own-bundle';

interface Header {
  readonly about: string;
  readonly entries?: 'bundles' | 'imports' | 'classes' | 'packages' | readonly string[];
  readonly parameters?: readonly (keyof typeof PARAMETERS)[];
}

const PARAMETERS = {
  'singleton:=true': 'Only the highest version of this bundle is used.',
  'bundle-version=': 'The versions of the bundle that will do: "1.2" and later, or a range such as "[1.2,2)".',
  'bundle-symbolic-name=': 'The one bundle that the package may come from.',
  'version=': 'The version of an exported package. For an imported one, the versions that will do.',
  'mandatory:=': 'The attributes that an importer has to name.',
  'resolution:=optional': 'This bundle runs without it too.',
  'visibility:=reexport': 'Whoever requires this bundle gets that one’s packages too.',
};

const HEADERS: Readonly<Record<string, Header>> = {
  'Manifest-Version': { about: 'The version of the file format.', entries: ['1.0'] },
  'Bundle-ManifestVersion': { about: 'The version of the rules for bundles.', entries: ['2'] },
  'Bundle-SymbolicName': { about: 'The id of this bundle. It is required.', parameters: ['singleton:=true'] },
  'Bundle-Version': { about: 'Up to three numbers and a qualifier, such as 1.2.0.beta-1.' },
  'Bundle-Name': { about: 'A label for people, or a %key.' },
  'Bundle-Description': { about: 'What this bundle does, for those who find it on an update site. It may be a %key.' },
  'Bundle-Vendor': { about: 'Who makes this bundle.' },
  'Require-Bundle': {
    about: 'The bundles that this one needs. It may import all that they export.',
    entries: 'bundles',
    parameters: ['bundle-version=', 'resolution:=optional', 'visibility:=reexport'],
  },
  'Import-Package': {
    about: 'The packages that this bundle needs, from whichever bundle exports them.',
    entries: 'imports',
    parameters: ['version=', 'bundle-symbolic-name=', 'bundle-version=', 'resolution:=optional'],
  },
  'Export-Package': {
    about: 'The packages that other bundles may import.',
    entries: 'packages',
    parameters: ['version=', 'mandatory:='],
  },
  'Fragment-Host': {
    about: 'Makes this a fragment of that bundle.',
    entries: 'bundles',
    parameters: ['bundle-version='],
  },
  'Bundle-Activator': { about: 'A main-side class with start() and stop().', entries: 'classes' },
  'Bundle-ActivationPolicy': {
    about: 'lazy starts the activator only before the first use of the code.',
    entries: ['lazy'],
  },
  'Bundle-ClassPath': { about: 'More folders with classes and packages.' },
  'Bundle-Localization': { about: 'The path of the translations, without .properties.' },
  'Penumbra-Process': { about: 'own runs the main-side code in a process of its own.', entries: ['own'] },
};

export function manifestSlots(path: string): SlotFinder {
  return ({ doc }, position) => {
    const spot = manifestSpotAt(doc, position);
    if (!spot) return undefined;
    const { kind, from, to, others } = spot;
    const taken = new Set(others.map((name) => name.toLowerCase()));
    const isTaken = ({ label }: Choice): boolean => taken.has(nameOf(label).toLowerCase());
    return {
      from,
      to,
      // After a comma, Enter must begin the next line and not pick a choice.
      eager: kind === 'parameter' || doc.sliceString(from - 2, from) === ': ',
      furnished: kind === 'header' && spot.furnished,
      choices: async () => (await choicesAt(spot, path)).map((choice) => ({ ...choice, taken: isTaken(choice) })),
    };
  };
}

async function choicesAt(spot: ManifestSpot, path: string): Promise<Choice[]> {
  const headers = Object.entries(HEADERS);
  if (spot.kind === 'header')
    return headers.map(([label, { about }]) => ({ label, about, template: `${label}: \${}` }));
  const header = headers.find(([name]) => name.toLowerCase() === spot.header.toLowerCase())?.[1];
  if (!header) return [];
  const { about, entries = [], parameters = [] } = header;
  const installed = await platform.read();
  const own = bundleOf(path, installed);
  const others = installed.filter(({ id, state }) => id !== own?.id && state !== 'invalid');

  if (spot.kind === 'parameter') {
    const provider = others.find(({ id, exports }) => (entries === 'bundles' ? [id] : exports).includes(spot.entry));
    const known: Record<string, string | undefined> = {
      'bundle-version=': provider?.version,
      'bundle-symbolic-name=': provider?.id,
      'version=': entries === 'packages' ? own?.version : undefined,
    };
    return parameters.map((name) => ({
      label: known[name] ? `${name}"${known[name]}"` : name,
      template: name.endsWith('=') && !known[name] ? `${name}"\${}"\${}` : undefined,
      about: PARAMETERS[name],
    }));
  }
  if (entries === 'bundles') return others.map(bundleChoice);
  if (entries === 'imports') {
    return others.flatMap(({ id, version, exports }) =>
      exports.map((label) => ({ label, about: `Exported by ${id} ${version}.` })),
    );
  }
  return typeof entries === 'string' ? ownCode(path, entries) : entries.map((label) => ({ label, about }));
}

function bundleChoice({ id, name, version, state, reason, exports }: BundleInfo): Choice {
  const lines = [`${name} is ${state}.`, reason, exports.length > 0 && `It exports ${clip(exports.join(', '), 200)}.`];
  return { label: id, detail: version, about: lines.filter(Boolean).join('\n') };
}
