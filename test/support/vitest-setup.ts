import { afterAll, afterEach, vi } from 'vitest';
import { speak } from '../../src/kernel/platform-messages';
import { removeTempFolders } from './bundles';
import { endProcesses } from './processes';

speak('en');
afterEach(endProcesses);
afterAll(() => {
  // The next file runs in this same process.
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
  removeTempFolders();
});
