import { defineConfig } from '@playwright/test';
import { launchOptions } from './tests/e2e/support/browser.ts';

export default defineConfig({
  testDir: 'tests/e2e',
  globalSetup: './tests/e2e/support/global-setup.ts',
  forbidOnly: Boolean(process.env.CI),
  // A test that passes only the second time is reported as flaky, which is worth looking into.
  retries: process.env.CI ? 1 : 0,
  // Generous, because a busy machine must not fail a test. Speed is the benchmark's concern.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    launchOptions: launchOptions(),
    viewport: { width: 1280, height: 800 },
    actionTimeout: 30_000,
    // Precaching would slow every test. Those of offline use allow it.
    serviceWorkers: 'block',
  },
});
