import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { UNDER_WINE } from './test/windows/selection.mts';

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    setupFiles: ['test/support/vitest-setup.ts', ...(mode === 'recursive' ? ['test/support/recursive-watch.ts'] : [])],
    env: { PENUMBRA_LOCALE: 'en', ...(mode === 'own' && { TEST_OWN_PROCESSES: 'yes' }) },
    globalSetup: 'test/support/vitest-build.ts',
    // Tests often wait for a process or a watcher, so it takes one more worker than cores to keep the cores busy.
    maxWorkers: mode === 'windows' ? '100%' : availableParallelism() + 1,
    // A worker loads the kernel once for all its files, not once for each.
    isolate: mode === 'windows',
    // The limits only end a hang. They leave room for a loaded machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
    ...(mode === 'windows' && UNDER_WINE),
  },
}));
