import { defineConfig } from '@playwright/test';
import { launchOptions } from './scripts/lib/chrome.js';

export default defineConfig({
  testDir: 'tests/browser',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { launchOptions, viewport: { width: 1280, height: 720 }, actionTimeout: 20_000, navigationTimeout: 30_000 },
});
