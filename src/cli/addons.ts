/** Tells from a native addon's file which system and which runtime it was built for. */
import { readFileSync } from 'node:fs';
import { groupBy } from '../util/group';
import type { ShippedFile } from './shipped-files';

/** One build of an addon. */
export interface Build {
  readonly path: string;
  /** Such as `linux-x64`. A file for macOS can have several. */
  readonly systems: readonly string[];
  /** The only Node ABI version in which this build loads. An addon that uses Node-API loads in any. */
  readonly abi: number | 'any' | 'unknown';
}

/** The builds of each addon, by the library that it belongs to. */
export type Addons = ReadonlyMap<string, readonly Build[]>;

/** The processors' names, by the numbers that ELF, PE and Mach-O headers use for them. */
const PROCESSORS: Readonly<Record<number, string>> = {
  0x3e: 'x64',
  0xb7: 'arm64',
  0x8664: 'x64',
  0xaa64: 'arm64',
  0x1000007: 'x64',
  0x100000c: 'arm64',
};
/** A library such as sharp has one package for each system. Removing this ending gives those packages one name. */
const SYSTEM_IN_NAME = /[-_](linux(musl)?|win32|windows|darwin|freebsd|android)\b.*$/;

export function findAddons(files: readonly ShippedFile[]): Addons {
  const builds = files.filter(({ path }) => path.endsWith('.node')).map(readBuild);
  return groupBy(builds, ({ path }) => {
    const library = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    return library?.replace(/[^/]+$/, (name) => name.replace(SYSTEM_IN_NAME, '')) ?? path.replace(/\/?[^/]*$/, '');
  });
}

export function fits(build: Build, system: string, abi: number): boolean {
  return build.systems.includes(system) && (build.abi === 'any' || build.abi === abi);
}

/** One line for each addon that has no build which is known to load on `system`, in an Electron with `abi`. */
export function describeMisfits(addons: Addons, system: string, abi: number): string[] {
  return [...addons.values()]
    .filter((builds) => !builds.some((build) => fits(build, system, abi)))
    .map((builds) => {
      const forSystem = builds.find(({ systems }) => systems.includes(system));
      return forSystem ? explainAbi(forSystem, abi) : `${builds[0]!.path} is built for ${systemsOf(builds)} only.`;
    });
}

/** One line for each addon that does not load on all three systems. A zip may be installed on any of them. */
export function describeLimits(addons: Addons, abi: number): string[] {
  return [...addons.values()].flatMap((builds) => {
    const usable = builds.filter((build) => build.abi === 'any' || build.abi === abi);
    if (usable.length === 0) return explainAbi(builds[0]!, abi);
    const systems = systemsOf(usable);
    const isEverywhere = ['linux', 'win32', 'darwin'].every((name) => systems.includes(name));
    return isEverywhere ? [] : `${usable[0]!.path} is built for ${systems} only.`;
  });
}

function explainAbi({ path, abi }: Build, wanted: number): string {
  const fault =
    abi === 'unknown' ? 'loads only in the runtime that it was built for' : `is built for a Node with ABI ${abi}`;
  return `${path} ${fault}, and Electron has ABI ${wanted}. Build it for Electron with @electron/rebuild.`;
}

function systemsOf(builds: readonly Build[]): string {
  return [...new Set(builds.flatMap(({ systems }) => systems))].join(', ') || 'an unknown system';
}

function readBuild({ path, source }: ShippedFile): Build {
  const bytes = readFileSync(source);
  // The name of the function with which an addon registers itself contains the ABI version.
  const at = bytes.indexOf('node_register_module_v');
  const version = at < 0 ? undefined : /\d+/.exec(bytes.toString('latin1', at, at + 26))?.[0];
  const isNodeApi = bytes.includes('napi_register_module_v') || bytes.includes('napi_module_register');
  return { path, systems: systemsIn(bytes), abi: version ? Number(version) : isNodeApi ? 'any' : 'unknown' };
}

function systemsIn(bytes: Buffer): string[] {
  const name = (system: string, processor: number): string => `${system}-${PROCESSORS[processor] ?? 'other'}`;
  try {
    if (bytes.toString('latin1', 0, 4) === '\x7fELF') {
      return [name(bytes.includes('libc.musl') ? 'linuxmusl' : 'linux', bytes.readUInt16LE(18))];
    }
    if (bytes.toString('latin1', 0, 2) === 'MZ') return [name('win32', bytes.readUInt16LE(bytes.readUInt32LE(60) + 4))];
    if (bytes.readUInt32LE(0) === 0xfeedfacf) return [name('darwin', bytes.readUInt32LE(4))];
    if (bytes.readUInt32BE(0) !== 0xcafebabe) return [];
    const length = Math.min(bytes.readUInt32BE(4), 8);
    return Array.from({ length }, (_, index) => name('darwin', bytes.readUInt32BE(8 + index * 20)));
  } catch {
    // The file ends before its header does.
    return [];
  }
}
