import { defineConfig } from '@playwright/test';
import { hasDisplay } from './src/cli/electron/launch';

// The tests read English, whatever the machine's language.
process.env.PENUMBRA_LOCALE = 'en';

export default defineConfig({
  testDir: 'test/window',
  testMatch: '*.spec.ts',
  // Playwright would otherwise put the whole build through Babel, when a test loads `penumbra-rcp/testing`.
  build: { external: ['**/out/main/*.js'] },
  globalSetup: './test/support/window-setup.ts',
  // Windows on one display would take the keyboard focus from each other. Without one, each worker starts its own.
  // A test often waits for its application, so it takes three workers to keep two cores busy.
  workers: hasDisplay() ? 1 : 3,
  // The limits only end a hang. They leave room for a loaded machine.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
