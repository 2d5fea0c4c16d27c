/** The npm libraries that bundles share through Export-Package. */
import { libraryOf } from '../../util/specifiers';
import type { Manifest } from '../descriptors/manifest';
import { decodeText } from '../descriptors/text';
import { parseVersion, type Version } from '../descriptors/version';
import type { BundleFiles } from './files';

export function hasLibrary(files: BundleFiles, specifier: string): boolean {
  return files.isFile(manifestOf(specifier));
}

/** What a bundle takes from others, even if it has a library of that name. */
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
    const { version } = JSON.parse(decodeText(files.read(manifestOf(specifier)) ?? new Uint8Array()));
    const [, numbers, tag] = /^v?([\d.]+)(?:-([\w.-]+))?/.exec(version)!;
    return parseVersion(tag ? `${numbers}.${tag.replaceAll('.', '-')}` : numbers!);
  } catch {
    // The compiler reports a package.json that is damaged.
    return undefined;
  }
}
