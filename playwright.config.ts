import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/window',
  testMatch: '*.spec.ts',
  globalSetup: './test/support/window-setup.ts',
  // Windows on one display would take the keyboard focus from each other.
  workers: 1,
  // The limits only end a hang. They leave room for a loaded machine.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
