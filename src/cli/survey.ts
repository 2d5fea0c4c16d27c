/** What `inspect` and `check` share: reading the bundles that a command line names, beside the platform's. */
import { readdirSync, statSync } from 'node:fs';
import { basename, normalize, resolve, sep } from 'node:path';
import type { Problem } from '../api';
import { analyze, type AnalysisOptions, withoutRepeats } from '../kernel/analysis';
import { listLocations, readBundle } from '../kernel/bundles';
import { ARCHIVE } from '../kernel/bundles/locations';
import { realPathOf } from '../kernel/paths';
import { PLATFORM_FOLDER } from '../kernel/installation';
import type { Analysis, InstalledBundle, Reading } from '../kernel/model';
import { speak } from '../kernel/platform-messages';
import { compareText } from '../util/text';
import { UsageError } from './command';
import type { Target } from './target';

export interface Survey {
  /**
   * The readings of the bundles that were asked for. The platform's bundles are included only if they were asked for
   * too.
   */
  readonly readings: readonly Reading[];
  readonly bundles: readonly InstalledBundle[];
  /** The analysis of those bundles together with the platform's. */
  readonly analysis: Analysis;
  /** The problems that were found while reading, resolving and validating. */
  readonly problems: readonly Problem[];
}

export interface SurveyOptions extends AnalysisOptions {
  /** An app whose bundles are there too, with its platform in place of this installation's. */
  readonly target?: Pick<Target, 'platform' | 'bundles'>;
  /** By default the user's. */
  readonly locale?: string;
}

/** Each path is a plug-ins folder or a single bundle. */
export function survey(
  paths: readonly string[],
  { target, locale = userLocale(), ...options }: SurveyOptions = {},
): Survey {
  if (paths.length === 0) throw new UsageError('Name a plug-ins folder or a bundle.');
  speak('en');
  const seen = new Set<string>();
  const readings = paths.flatMap(locationsAt).flatMap(({ location, real }) => {
    if (seen.has(real)) return [];
    seen.add(real);
    return readBundle(location, { locale });
  });
  const bundles = readings.flatMap(({ bundle }) => bundle ?? []);
  const othersIn = (folder: string): InstalledBundle[] =>
    listLocations(folder).flatMap((location) =>
      seen.has(realPathOf(location)) ? [] : (readBundle(location, { locale }).bundle ?? []),
    );
  const unasked = target
    ? [
        ...othersIn(target.platform).map(asPlatform),
        // A bundle that is asked for is meant to take the place of the app's.
        ...othersIn(target.bundles).filter(({ id }) => !bundles.some((one) => one.id === id)),
      ]
    : othersIn(PLATFORM_FOLDER);
  const analysis = analyze([...bundles, ...unasked], options);
  const isAsked = ({ file }: Problem): boolean =>
    !unasked.some(({ files }) => file.startsWith(files.describe('_').slice(0, -1)));
  return {
    readings,
    bundles,
    analysis,
    problems: [...readings.flatMap(({ problems }) => problems), ...analysis.problems.filter(isAsked)],
  };
}

/** Sorts the problems by their place, and drops duplicates. */
export function inReadingOrder(problems: readonly Problem[]): Problem[] {
  return withoutRepeats(problems).sort((a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column);
}

export function pointIds({ resolved }: Analysis): Set<string> {
  return new Set(resolved.flatMap(({ declared }) => declared.points.map(({ id }) => id)));
}

function asPlatform(bundle: InstalledBundle): InstalledBundle {
  return { ...bundle, descriptors: { ...bundle.descriptors, isPlatform: true } };
}

function locationsAt(given: string): { location: string; real: string }[] {
  const path = normalize(given).replace(/(?<=[^:/\\])[/\\]$/, '');
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UsageError(`${given} does not exist.`);
  if (!stats.isDirectory() && !ARCHIVE.test(path))
    throw new UsageError(`${given} is neither a folder nor a .zip or .jar.`);
  // Only the system knows that PLUGINS and plugins are one folder.
  const real = realPathOf(resolve(path));
  const isBundle =
    !stats.isDirectory() ||
    readdirSync(path).some((name) => /^(meta-inf|manifest\.mf|(plugin|fragment)\.xml)$/i.test(name));
  if (isBundle) return [{ location: path, real }];
  return listLocations(path).map((location) => ({ location, real: real + sep + basename(location) }));
}

/** Asking `Intl` would cost more than reading a hundred bundles, so the environment goes first. */
function userLocale(): string {
  const { PENUMBRA_LOCALE, LC_ALL, LC_MESSAGES, LANG } = process.env;
  const locale =
    PENUMBRA_LOCALE ||
    LC_ALL ||
    LC_MESSAGES ||
    LANG ||
    (process.platform === 'linux' ? 'C' : Intl.DateTimeFormat().resolvedOptions().locale);
  return /^(C|POSIX)\b/.test(locale) ? 'en' : locale;
}
