/** Makes chokidar watch as it does on Windows and macOS: with one recursive watch for a whole tree. */
import { vi } from 'vitest';

vi.mock('chokidar', async (original) => {
  const real = await original<typeof import('chokidar')>();
  const watch: typeof real.watch = (paths, options) => real.watch(paths, { backend: 'native-recursive', ...options });
  return { ...real, watch };
});
