import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    setupFiles: ['test/support/vitest-setup.ts', ...(mode === 'recursive' ? ['test/support/recursive-watch.ts'] : [])],
    env: mode === 'own' ? { TEST_OWN_PROCESSES: 'yes' } : {},
    // One file at a time: a test of the command line may have to rebuild it first.
    fileParallelism: false,
    // The limits only end a hang. They leave room for a loaded machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
  },
}));
