import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compareVersions,
  formatRange,
  formatVersion,
  isInRange,
  parseRange,
  parseVersion,
  type Version,
} from '../../src/kernel/descriptors/version';
import { SEEDED } from './support';

const small = fc.nat(2);
const version: fc.Arbitrary<Version> = fc.tuple(small, small, small, fc.stringMatching(/^[aB0_-]{0,2}$/));

test('numbers compare as numbers, and a qualifier sorts above the plain version, as text', () => {
  const ascending = ['0', '1.2', '1.2.0.10', '1.2.0.9', '1.2.0.Z', '1.2.0.a', '1.9', '1.10', '02'];
  expect(ascending.toReversed().sort((a, b) => compareVersions(parseVersion(a)!, parseVersion(b)!))).toEqual(ascending);
});

test.each(['1.', '1.2.x', '1.0.0-beta', '1.0.0.', '1.0.0.a.b', 'v1', '-1', '2147483648', '^1.0.0'])(
  '%s is no version',
  (text) => {
    expect(parseVersion(text)).toBeUndefined();
  },
);

test.each(['[1]', '[1,2', '1,2', '[,2]', '[1, ]', '[1,2,3]'])('%s is no range', (text) => {
  expect(parseRange(text)).toBeUndefined();
});

test('a version survives being written and read', () => {
  fc.assert(
    fc.property(version, (one) => void expect(parseVersion(formatVersion(one))).toEqual(one)),
    SEEDED,
  );
});

test('versions are totally ordered', () => {
  fc.assert(
    fc.property(version, version, version, (a, b, c) => {
      expect(Math.sign(compareVersions(a, b)) + Math.sign(compareVersions(b, a))).toBe(0);
      expect(compareVersions(a, b) === 0).toBe(formatVersion(a) === formatVersion(b));
      if (compareVersions(a, b) <= 0 && compareVersions(b, c) <= 0)
        expect(compareVersions(a, c)).toBeLessThanOrEqual(0);
    }),
    SEEDED,
  );
});

test('a bare version means at least, square brackets include and round ones exclude', () => {
  const ascending = ['0.9.0', '1.0.0', '1.0.0.a', '1.0.1', '2.0.0'];
  const index = fc.nat(ascending.length - 1);
  fc.assert(
    fc.property(index, index, index, fc.boolean(), fc.boolean(), (low, high, at, includesLow, includesHigh) => {
      const text = `${includesLow ? '[' : '('}${ascending[low]},${ascending[high]}${includesHigh ? ']' : ')'}`;
      const tested = parseVersion(ascending[at]!)!;
      expect(formatRange(parseRange(text)!)).toBe(text);
      expect(isInRange(tested, parseRange(text)!)).toBe(
        (includesLow ? at >= low : at > low) && (includesHigh ? at <= high : at < high),
      );
      expect(isInRange(tested, parseRange(ascending[low]!)!)).toBe(at >= low);
    }),
    SEEDED,
  );
});
