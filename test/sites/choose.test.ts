import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseManifest } from '../../src/kernel/descriptors/manifest';
import { chooseVersions, findUnfit } from '../../src/kernel/sites/choose';

/** A need is `[name, lowest, highest]`. The names that start with `p` are packages. */
function version(id, major, needs = [], exports = []) {
  const clauses = (isPackage, attribute) =>
    needs
      .filter(([name]) => name.startsWith('p') === isPackage)
      .map(([name, low, high]) => `${name};${attribute}="[${low},${high}]"`);
  const headers = {
    'Bundle-SymbolicName': id,
    'Bundle-Version': major,
    'Require-Bundle': clauses(false, 'bundle-version').join(),
    'Import-Package': clauses(true, 'version').join(),
    'Export-Package': exports.map((name) => `${name};version=${major}`).join(),
  };
  const text = Object.entries(headers).map(([name, value]) => (value ? `${name}: ${value}\n` : ''));
  return { id, major, needs, exports, name: id, manifest: parseManifest(Buffer.from(text.join('')), []) };
}

const running = (bundle) => ({ ...bundle, resolves: true });
const labels = (choice) => choice.releases.map(({ id, major }) => `${id}${major}`).sort();

const IDS = ['a', 'b', 'c', 'd', 'e'];
const meets = ([name, low, high], { id, major, exports }) =>
  (id === name || exports.includes(name)) && major >= low && major <= high;

/** Every need is met, and the bundles can be put in an order in which each comes after those that it requires. */
function resolves(set) {
  const ordered = new Set();
  const isReady = ({ needs }) => needs.every(([name]) => name.startsWith('p') || ordered.has(name));
  for (const _round of set) for (const bundle of set) if (isReady(bundle)) ordered.add(bundle.id);
  const isMet = (need) => set.some((other) => meets(need, other));
  return ordered.size === set.length && set.every(({ needs }) => needs.every(isMet));
}

function allSets(slots) {
  return slots.reduce((sets, slot) => sets.flatMap((set) => slot.map((one) => (one ? [...set, one] : set))), [[]]);
}

const need = fc
  .tuple(fc.constantFrom(...IDS, ...IDS, 'p'), fc.integer({ min: 1, max: 3 }), fc.nat(2))
  .map(([name, low, width]) => [name, low, low + width]);
const shape = fc.record({ needs: fc.uniqueArray(need, { maxLength: 2, selector: ([name]) => name }), p: fc.nat(4) });
const catalogue = fc.tuple(
  ...IDS.map((id) =>
    fc.array(shape, { minLength: 2, maxLength: 3 }).map((shapes) =>
      shapes.map(({ needs, p }, index) =>
        version(
          id,
          index + 1,
          needs.filter(([name]) => name !== id),
          p === 0 ? ['p'] : [],
        ),
      ),
    ),
  ),
);
const ids = fc.shuffledSubarray(IDS, { maxLength: 2 });

test('the choice agrees with brute force on small random catalogues', () => {
  const seen = new Set();
  const property = fc.property(catalogue, fc.nat(), ids, ids, (bundles, pick, install, update) => {
    const starts = allSets(bundles.map((versions) => [undefined, ...versions.slice(0, 2)])).filter(resolves);
    const installed = starts[pick % starts.length];
    const now = (id) => installed.find((one) => one.id === id);
    const majorIn = (set, id) => set.find((one) => one.id === id)?.major ?? 0;
    const slots = IDS.map((id, index) => {
      const newer = bundles[index].filter(({ major }) => major > majorIn(installed, id));
      return install.includes(id) && newer.length > 0 ? newer : [now(id), ...newer];
    });
    const rankOf = (set) =>
      [
        ...[...install, ...update].map((id) => majorIn(set, id)),
        ...installed.map(({ id, major }) => (majorIn(set, id) === major ? 9 : majorIn(set, id))),
      ].join('');
    const solutions = allSets(slots).filter(resolves);

    const stock = { installed: installed.map(running), releases: bundles.flat() };
    const choice = chooseVersions(stock, { install, update });
    seen.add(choice.kind);
    expect(choice.kind === 'chosen').toBe(solutions.length > 0);
    if (choice.kind !== 'chosen') return;
    const result = [...choice.releases, ...installed.filter(({ id }) => !majorIn(choice.releases, id))];
    expect(resolves(result)).toBe(true);
    expect(rankOf(result)).toBe(solutions.map(rankOf).sort().at(-1));
    for (const added of choice.releases.filter(({ id }) => !now(id) && ![...install, ...update].includes(id))) {
      expect(result.some(({ needs }) => needs.some((one) => meets(one, added)))).toBe(true);
      const newer = bundles.flat().filter(({ id, major }) => id === added.id && major > added.major);
      const withInstead = (other) => result.map((one) => (one === added ? other : one));
      expect(newer.map(withInstead).filter(resolves)).toEqual([]);
    }
    expect(choice.releases.filter((release) => findUnfit(stock).has(release))).toEqual([]);
  });
  fc.assert(property, { seed: 20, numRuns: 800 });
  expect([...seen].sort()).toEqual(['chosen', 'clash', 'cycle', 'unmet']);
});

test('an installed dependency that will do is left as it is', () => {
  const releases = [version('a', 1, [['b', 1, 2]]), version('b', 2)];
  expect(labels(chooseVersions({ installed: [running(version('b', 1))], releases }, { install: ['a'] }))).toEqual([
    'a1',
  ]);
});

test('an installed bundle that does not resolve stands in nobody’s way, and gets its dependency when it is wanted', () => {
  const installed = [{ ...version('a', 1, [['b', 1, 1]]), resolves: false }];
  const releases = [version('b', 1), version('b', 2)];
  expect(labels(chooseVersions({ installed, releases }, { install: ['b'] }))).toEqual(['b2']);
  expect(labels(chooseVersions({ installed, releases }, { install: ['a'] }))).toEqual(['b1']);
});

test('a catalogue that would need endless search is refused at the limit', () => {
  // Fourteen bundles each need one of thirteen others to themselves.
  const numbers = (count) => Array.from({ length: count }, (_, index) => index + 1);
  const guests = numbers(14).flatMap((guest) =>
    numbers(13).map((room) => version(`g${guest}`, room, [[`r${room}`, guest, guest]])),
  );
  const rooms = numbers(13).flatMap((room) => numbers(14).map((guest) => version(`r${room}`, guest)));
  const install = numbers(14).map((guest) => `g${guest}`);
  expect(chooseVersions({ installed: [], releases: [...guests, ...rooms] }, { install })).toEqual({ kind: 'limit' });
});

test('a chain of 12,000 dependencies is fetched along', () => {
  const releases = Array.from({ length: 12_000 }, (_, n) => version(`b${n}`, 1, n > 0 ? [[`b${n - 1}`, 1, 1]] : []));
  expect(chooseVersions({ installed: [], releases }, { install: ['b11999'] }).releases).toHaveLength(12_000);
});
