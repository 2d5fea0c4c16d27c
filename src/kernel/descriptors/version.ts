/** OSGi's versions and ranges. Unlike in semver, a qualifier sorts above the plain version. */
import { compareText } from '../../util/text';

export type Version = readonly [major: number, minor: number, micro: number, qualifier: string];

export interface Range {
  readonly low: Version;
  readonly includesLow: boolean;
  /** Absent in "this version or later". */
  readonly high?: Version;
  readonly includesHigh: boolean;
}

export const ZERO: Version = [0, 0, 0, ''];
export const ANY: Range = { low: ZERO, includesLow: true, includesHigh: false };

const VERSION = /^(\d+)(?:\.(\d+)(?:\.(\d+)(?:\.([\w-]+))?)?)?$/;
const INTERVAL = /^([[(])([^,]+),([^,]+)([\])])$/;
const LARGEST_NUMBER = 2 ** 31 - 1;

export function parseVersion(text: string): Version | undefined {
  const match = VERSION.exec(text.trim() || '0');
  if (!match) return undefined;
  const version: Version = [Number(match[1]), Number(match[2] ?? 0), Number(match[3] ?? 0), match[4] ?? ''];
  return Math.max(version[0], version[1], version[2]) <= LARGEST_NUMBER ? version : undefined;
}

export function formatVersion(version: Version): string {
  return `${version[0]}.${version[1]}.${version[2]}${version[3] && `.${version[3]}`}`;
}

export function compareVersions(a: Version, b: Version): number {
  return a[0] - b[0] || a[1] - b[1] || a[2] - b[2] || compareText(a[3], b[3]);
}

export function parseRange(text: string): Range | undefined {
  const match = INTERVAL.exec(text.trim());
  const low = parseVersion(match?.[2] ?? text);
  if (!match) return low && { low, includesLow: true, includesHigh: false };
  const high = parseVersion(match[3]!);
  if (!low || !high || !match[2]!.trim() || !match[3]!.trim()) return undefined;
  return { low, includesLow: match[1] === '[', high, includesHigh: match[4] === ']' };
}

export function formatRange({ low, includesLow, high, includesHigh }: Range): string {
  if (!high) return formatVersion(low);
  return `${includesLow ? '[' : '('}${formatVersion(low)},${formatVersion(high)}${includesHigh ? ']' : ')'}`;
}

export function isInRange(version: Version, range: Range): boolean {
  const fromLow = compareVersions(version, range.low);
  const toHigh = range.high ? compareVersions(range.high, version) : 1;
  return (fromLow > 0 || (fromLow === 0 && range.includesLow)) && (toHigh > 0 || (toHigh === 0 && range.includesHigh));
}
