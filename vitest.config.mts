import { defineConfig } from 'vitest/config';
import { UNDER_WINE } from './test/windows/selection.mts';

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    setupFiles: ['test/support/vitest-setup.ts', ...(mode === 'recursive' ? ['test/support/recursive-watch.ts'] : [])],
    env: { PENUMBRA_LOCALE: 'en', ...(mode === 'own' && { TEST_OWN_PROCESSES: 'yes' }) },
    globalSetup: 'test/support/vitest-build.ts',
    // Most tests wait for a process or a watcher much of the time, so every core gets a file.
    maxWorkers: '100%',
    // The limits only end a hang. They leave room for a loaded machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
    ...(mode === 'windows' && UNDER_WINE),
  },
}));
