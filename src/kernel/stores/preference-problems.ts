import type { Problem } from '../../api';
import type { Preferences } from '../../host/preferences';
import type { ProblemStore } from './problems';
import type { Settings } from './settings';

/** Keeps a problem, at its line, for each stored preference that does not apply. */
export function reportUnusedPreferences(
  preferences: Pick<Preferences, 'revised' | 'unused'>,
  store: Settings['preferences'],
  problems: Pick<ProblemStore, 'set'>,
): void {
  let isDue = false;
  const review = (): void => {
    isDue = false;
    const unused = preferences.unused();
    const places = unused.length > 0 ? store.places() : undefined;
    const found = unused.map(({ id, bundle, message }): Problem => ({
      severity: 'warning',
      code: 'invalid-preference',
      bundle,
      file: store.file,
      ...(places?.get(id) ?? { line: 1, column: 1 }),
      message,
      remedy: 'Set it in the Preferences view, or correct the file and restart. Until then the default applies.',
    }));
    problems.set('preferences', found);
  };
  preferences.revised.on(() => {
    if (!isDue) queueMicrotask(review);
    isDue = true;
  });
}
