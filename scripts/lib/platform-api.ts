/** What each of the platform's bundles offers to plug-ins, for comparing with the latest release. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyze } from '../../src/kernel/analysis';
import { listLocations, readBundle } from '../../src/kernel/bundles';
import { Compiler } from '../../src/kernel/compiler/compiler';
import { compareVersions, parseVersion } from '../../src/kernel/descriptors/version';
import { inScratchFolder } from '../../src/kernel/disk/scratch';
import type { Analysis, ResolvedBundle } from '../../src/kernel/model';
import { hashOf } from '../../src/node-host/hash';

/**
 * By bundle id. `api` and `types` are hashes. `types` covers the declarations of the bundle's own packages, and the releases
 * up to 4b51c6a did not record it.
 */
export type PlatformApi = Record<string, { readonly version: string; readonly api: string; readonly types?: string }>;

/** `root` holds platform/ and docs/api-report.md. What that report declares for `penumbra-rcp` counts as penumbra.runtime's. */
export async function readPlatformApi(root: string): Promise<PlatformApi> {
  const analysis = analyze(listLocations(join(root, 'platform')).flatMap((one) => readBundle(one).bundle ?? []));
  const report = readFileSync(join(root, 'docs', 'api-report.md'), 'utf8').replaceAll('\r\n', '\n');
  const [runtime = '', ...packages] = report.split(/^## `(?=penumbra\.)/m);
  return inScratchFolder(async (cache) => {
    const compiler = new Compiler(cache);
    const entries = analysis.resolved.map(async (resolved) => {
      const { id, version } = resolved.bundle;
      const offered = [
        ...pointsOf(resolved, analysis),
        ...idsOf(resolved),
        ...(await exportsOf(resolved, analysis, compiler)),
        ...(id === 'penumbra.runtime' ? runtime.split('\n') : []),
      ];
      const { exports } = resolved.bundle.descriptors.manifest;
      const types = packages.filter((text) => exports.some(({ name }) => text.startsWith(`${name}\``)));
      return [id, { version, api: hashOf(offered.toSorted()), types: hashOf(types.map((text) => text.trim())) }];
    });
    return Object.fromEntries(await Promise.all(entries));
  });
}

/** The ids of the bundles whose API differs from the release's, although their minor version is no higher. */
export function findUnversioned(released: PlatformApi, current: PlatformApi): string[] {
  return Object.entries(released).flatMap(([id, { version, api, types }]) => {
    const [major, minor] = parseVersion(version)!;
    const now = current[id];
    const hasStepped = now && compareVersions(parseVersion(now.version)!, [major, minor + 1, 0, '']) >= 0;
    const isSame = now?.api === api && (types === undefined || now.types === types);
    return isSame || hasStepped ? [] : id;
  });
}

function pointsOf({ declared }: ResolvedBundle, analysis: Analysis): string[] {
  return declared.points.flatMap(({ id }) => [
    id,
    ...(analysis.describeSchema(id)?.elements ?? []).flatMap(({ name, attributes }) => [
      `${id} ${name}`,
      ...attributes.map((attribute) => `${id} ${name} ${attribute.name} ${attribute.values ?? ''}`),
    ]),
  ]);
}

/** Its views, commands, actions and the like, which other bundles may name. */
function idsOf({ declared }: ResolvedBundle): string[] {
  return declared.extensions.flatMap(({ point, elements }) =>
    elements.flatMap(({ attributes: { id } }) => (id ? `${point} ${id}` : [])),
  );
}

async function exportsOf({ bundle }: ResolvedBundle, analysis: Analysis, compiler: Compiler): Promise<string[]> {
  const packages = bundle.descriptors.manifest.exports.map(async ({ name }) => {
    const sides = (['main', 'renderer'] as const).map(async (side) => {
      const lookup = analysis.findPackage(bundle, name, side);
      const compiled = lookup.found ? await compiler.compile(lookup.source, side) : undefined;
      return compiled?.ok ? (compiled.program.exports ?? []) : [];
    });
    return [name, ...(await Promise.all(sides)).flat().map((exported) => `${name} ${exported}`)];
  });
  return (await Promise.all(packages)).flat();
}
