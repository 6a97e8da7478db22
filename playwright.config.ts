import { defineConfig } from '@playwright/test';
import { launchOptions } from './test/support/browser';

export default defineConfig({
  testDir: 'test/e2e',
  // Drawing in software is slow, and no test may depend on how slow.
  timeout: 240_000,
  expect: { timeout: 40_000 },
  workers: 2,
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    launchOptions: await launchOptions(),
    locale: 'en-US',
    viewport: { width: 1366, height: 768 },
    actionTimeout: 40_000,
    reducedMotion: 'reduce',
    serviceWorkers: 'block',
  },
});
