import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../src/kernel/analysis';
import { readBundle } from '../../src/kernel/bundles';
import { parseManifest } from '../../src/kernel/descriptors/manifest';
import { formatVersion } from '../../src/kernel/descriptors/version';
import { PLATFORM_FOLDER } from '../../src/kernel/installation';
import type { Analysis, InstalledBundle } from '../../src/kernel/model';
import { install, requiring, SEEDED, textOf } from './support';

const singleton = (requires?: string) => ({ pluginXml: '', headers: { 'Require-Bundle': requires } });
const locations = (bundles: readonly InstalledBundle[]) => bundles.map(({ location }) => location);

test('dependencies come first, and the rest by id', () => {
  expect(install({ a: requiring('z,gone;resolution:=optional'), b: {}, z: {} }).running).toEqual(['z', 'a', 'b']);
});

test('bundles that are not singletons run side by side, and each requirement gets the highest version that fits', () => {
  const { resolvedOf, problems } = install({
    'lib@1': {},
    'lib@2': {},
    a: requiring('lib'),
    b: requiring('lib;bundle-version="[1,2)"'),
  });
  expect(problems).toEqual([]);
  expect(['a', 'b'].map((id) => resolvedOf(id).dependencies[0]!.version)).toEqual(['2.0.0', '1.0.0']);
});

test('of singletons, the highest version that resolves wins', () => {
  expect(install({ 'a@1': singleton(), 'a@2': singleton(), 'a@3': singleton('gone') }).running).toEqual(['a@2']);
});

test("a singleton that needs another contest's loser gives way to its earlier version", () => {
  const { running } = install({
    'a@1': singleton(),
    'a@2': singleton('b'),
    'b@1': singleton(),
    'b@2': singleton('c;bundle-version="[1,2)"'),
    'c@1': singleton(),
    'c@2': singleton(),
  });
  expect(running).toEqual(['b@1', 'a@2', 'c@2']);
});

test('a dropped bundle never displaces one of the platform', () => {
  const own = readBundle(`${PLATFORM_FOLDER}/penumbra.workbench`).bundle!;
  const { resolved, problems } = analyze([...install({ 'penumbra.workbench@9': {} }).bundles, own], {
    descriptorsOnly: true,
  });
  expect(resolved.map(({ bundle }) => bundle)).toEqual([own]);
  expect(problems.find(({ code }) => code === 'duplicate-bundle')?.message).toContain('part of the platform');
});

test('every bundle of a chain names the root cause', () => {
  const { headings, problems } = install({
    a: requiring('b'),
    b: requiring('c'),
    c: requiring('d;bundle-version=2'),
    d: {},
  });
  expect(headings[0]).toBe('a/META-INF/MANIFEST.MF:5:17 error unresolved-dependency');
  expect(problems).toHaveLength(3);
  for (const problem of problems)
    expect(textOf(problem)).toMatch(/c requires d 2.0.0 or later, but only 1.0.0 was found. Install/);
});

test('all missing dependencies of a bundle are reported at once', () => {
  expect(install({ a: requiring('x,y') }).problems.map(({ column }) => column)).toEqual([17, 19]);
});

test('a disabled bundle has no problem, and its dependents say that it is disabled', () => {
  const { bundles, bundle } = install({ a: requiring('b'), b: {} });
  const { resolved, problems } = analyze(bundles, { disabled: [bundle('b')] });
  expect(resolved).toEqual([]);
  expect(problems).toMatchObject([{ bundle: 'a', remedy: 'Enable b.' }]);
});

test('a cycle is refused with its path, and bundles outside it run', () => {
  const { running, headings, problems, analysis, bundle } = install({
    a: requiring('free,b'),
    b: requiring('c'),
    c: requiring('a'),
    user: requiring('a'),
    free: {},
  });
  expect(running).toEqual(['free']);
  expect(headings[0]).toBe('a/META-INF/MANIFEST.MF:5:22 error dependency-cycle');
  expect(textOf(problems[1]!)).toMatch(/b -> c -> a -> b.*action handler/);
  expect(problems[3]).toMatchObject({
    code: 'unresolved-dependency',
    message: expect.stringContaining('a -> b -> c -> a'),
  });
  expect(analysis.requirementsOf(bundle('a')).map(({ inCycle }) => inCycle)).toEqual([false, true]);
});

test('an earlier version is taken to stay out of a cycle', () => {
  expect(install({ a: requiring('b'), 'b@1': {}, 'b@2': requiring('a') }).running).toEqual(['b@1', 'a', 'b@2']);
});

test('an optional requirement or an import may close a cycle', () => {
  const { running, resolvedOf, bundle } = install({
    a: { headers: { 'Import-Package': 'b.api', 'Require-Bundle': 'b;resolution:=optional' } },
    b: { headers: { 'Require-Bundle': 'a', 'Export-Package': 'b.api' } },
  });
  expect(running).toEqual(['a', 'b']);
  expect(resolvedOf('a')).toMatchObject({ dependencies: [], laterDependencies: [bundle('b')] });
});

test.each([
  ['x', 'high'],
  ['x;version="[1,2)"', 'low'],
  ['x;colour=red', 'low'],
  ['x;bundle-symbolic-name=low', 'low'],
  ['x;key=k', 'locked'],
  ['x;colour=blue', undefined],
  ['x;bundle-version=2', undefined],
])('the import %s is wired to %s', (clause, expected) => {
  const { resolvedOf } = install({
    a: { headers: { 'Import-Package': clause } },
    low: { headers: { 'Export-Package': 'x;version=1;colour=red' } },
    high: { headers: { 'Export-Package': 'x;version=2' } },
    locked: { headers: { 'Export-Package': 'x;version=3;key=k;mandatory:=key' } },
  });
  expect(resolvedOf('a')?.dependencies[0]!.id).toBe(expected);
});

test("a fragment's requirements and exports merge into its host, and one that fails leaves the host running", () => {
  const { resolvedOf, running } = install({
    host: {},
    lib: {},
    'good@1': { headers: { 'Fragment-Host': 'host' } },
    'good@2': { headers: { 'Fragment-Host': 'host', 'Require-Bundle': 'lib', 'Export-Package': 'x' } },
    bad: { headers: { 'Fragment-Host': 'host', 'Require-Bundle': 'gone' } },
    importer: { headers: { 'Import-Package': 'x' } },
    requirer: requiring('good'),
  });
  expect(running).toEqual(['lib', 'host', 'importer']);
  expect(resolvedOf('host')).toMatchObject({
    fragments: [{ id: 'good', version: '2.0.0' }],
    dependencies: [{ id: 'lib' }],
  });
  expect(resolvedOf('importer').dependencies).toMatchObject([{ id: 'host' }]);
});

/** Bundles with these manifests, without a folder each. */
function bundlesOf(template: InstalledBundle, manifests: string[]) {
  return manifests.map((text, index): InstalledBundle => {
    const manifest = parseManifest(Buffer.from(text), []);
    const descriptors = { ...template.descriptors, manifest, manifestFile: `${index}` };
    return {
      ...template,
      location: `${index}`,
      id: manifest.id,
      version: formatVersion(manifest.version),
      descriptors,
    };
  });
}

test('a chain or a cycle may be as long as there are bundles', () => {
  const template = install({ a: {} }).bundle('a');
  const chain = Array.from({ length: 10_000 }, (_, n) => `Bundle-SymbolicName: b${n}\nRequire-Bundle: b${n + 1}`);
  expect(analyze(bundlesOf(template, [...chain, 'Bundle-SymbolicName: b10000'])).resolved).toHaveLength(10_001);
  expect(analyze(bundlesOf(template, chain)).problems).toHaveLength(10_000);
  expect(
    analyze(bundlesOf(template, [...chain, 'Bundle-SymbolicName: b10000\nRequire-Bundle: b0'])).problems,
  ).toHaveLength(10_001);
});

test('whatever the bundles and their order of discovery, the outcome is the same, sound and explained', () => {
  const template = install({ a: {} }).bundle('a');
  const id = fc.constantFrom('a', 'b', 'c', 'd');
  const header = (name: string, value: fc.Arbitrary<string>, freq: number) =>
    fc.option(
      value.map((text) => `${name}: ${text}\n`),
      { nil: '', freq },
    );
  const clause = fc
    .tuple(id, fc.constantFrom('', '', ';bundle-version=2', ';bundle-version="[1,2)"', ';resolution:=optional'))
    .map((parts) => parts.join(''));
  const manifest = fc
    .tuple(
      fc
        .tuple(id, fc.boolean(), fc.integer({ min: 1, max: 3 }))
        .map(
          ([name, single, version]) =>
            `Bundle-SymbolicName: ${name};singleton:=${single}\nBundle-Version: ${version}\n`,
        ),
      header('Require-Bundle', fc.array(clause, { minLength: 1, maxLength: 2 }).map(String), 2),
      header('Export-Package', id, 2),
      fc.oneof(fc.constant(''), header('Import-Package', clause, 2), header('Fragment-Host', id, 2)),
    )
    .map((lines) => lines.join(''));
  const sets = fc.array(manifest, { maxLength: 10 }).map((texts) => bundlesOf(template, texts));
  const outcome = ({ resolved, problems }: Analysis) => ({
    problems,
    resolved: resolved.map((one) =>
      [[one.bundle], one.fragments, one.dependencies, one.laterDependencies].map(locations),
    ),
  });

  fc.assert(
    fc.property(
      sets.chain((all) => fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length }))),
      ([bundles, shuffled]) => {
        const analysis = analyze(bundles, { descriptorsOnly: true });
        expect(outcome(analyze(shuffled, { descriptorsOnly: true }))).toEqual(outcome(analysis));
        const order = locations(analysis.resolved.map(({ bundle }) => bundle));
        const singletons = analysis.resolved
          .filter(({ bundle }) => bundle.descriptors.manifest.singleton)
          .map(({ bundle }) => bundle.id);
        expect(new Set(singletons).size).toBe(singletons.length);
        for (const bundle of bundles) {
          const isResolved = analysis.whyUnresolved(bundle) === undefined;
          expect(analysis.problems.some(({ file }) => file === bundle.location)).toBe(!isResolved);
          for (const { kind, optional, satisfied, provider } of isResolved ? analysis.requirementsOf(bundle) : []) {
            expect(optional || satisfied).toBe(true);
            if (kind !== 'bundle' || optional || !order.includes(bundle.location)) continue;
            expect(order.slice(0, order.indexOf(bundle.location))).toContain(provider);
          }
        }
      },
    ),
    { ...SEEDED, numRuns: 1500 },
  );
});
