/** The npm libraries that bundles share through Export-Package. */
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ancestorsOf } from '../../node-host/modules/resolve';
import { isDottedName, libraryOf } from '../../util/specifiers';
import type { Manifest } from '../descriptors/manifest';
import { decodeText } from '../descriptors/text';
import { parseVersion, type Version } from '../descriptors/version';
import { installationOf } from '../installation';
import type { BundleFiles } from './files';

export function hasLibrary(files: BundleFiles, specifier: string): boolean {
  return files.isFile(manifestOf(specifier)) || platformModules(files, specifier) !== undefined;
}

/** The libraries of the platform's bundles are installed with Penumbra itself. Gives the node_modules that has this one. */
export function platformModules(files: BundleFiles, specifier: string): string | undefined {
  const installation = !isDottedName(specifier) && installationOf(resolve(files.describe('_'), '..'));
  if (!installation) return undefined;
  const folder = [...ancestorsOf(installation)].find((above) => existsSync(join(above, manifestOf(specifier))));
  return folder && join(folder, 'node_modules');
}

/** The packages that a bundle takes from other bundles, even if it has a library of the same name. */
export function importedPackages({ requirements, exports }: Pick<Manifest, 'requirements' | 'exports'>): string[] {
  const imported = requirements.filter(({ kind }) => kind === 'package').map(({ name }) => name);
  return imported.filter((name) => !exports.some((exported) => exported.name === name));
}

/** An exported library has the version that is installed, unless the manifest gives it another. */
export function withLibraryVersions(manifest: Manifest, files: BundleFiles): Manifest {
  if (!manifest.exports.some(({ name }) => hasLibrary(files, name))) return manifest;
  const exports = manifest.exports.map((exported) => {
    const isGiven = exported.attributes.has('version') || exported.attributes.has('specification-version');
    return { ...exported, version: (!isGiven && installedVersion(files, exported.name)) || exported.version };
  });
  return { ...manifest, exports };
}

function manifestOf(specifier: string): string {
  return `node_modules/${libraryOf(specifier)}/package.json`;
}

/** A pre-release such as 2.0.0-rc.1 becomes 2.0.0.rc-1. */
function installedVersion(files: BundleFiles, specifier: string): Version | undefined {
  try {
    const modules = platformModules(files, specifier);
    const bytes = modules
      ? readFileSync(join(modules, '..', manifestOf(specifier)))
      : files.read(manifestOf(specifier));
    const { version } = JSON.parse(decodeText(bytes ?? new Uint8Array()));
    const [, numbers, tag] = /^v?([\d.]+)(?:-([\w.-]+))?/.exec(version)!;
    return parseVersion(tag ? `${numbers}.${tag.replaceAll('.', '-')}` : numbers!);
  } catch {
    // The compiler reports a package.json that is damaged.
    return undefined;
  }
}
