import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/browser';

// The tests drive the built site, as `garland serve` offers it on a free port.
export default defineConfig({
  testDir: 'e2e',
  projects: [{ name: 'editor' }, { name: 'package', testMatch: 'package.check.ts', workers: 1 }],
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: 'dot',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { launchOptions, viewport: { width: 1280, height: 720 }, actionTimeout: 20_000, serviceWorkers: 'block' },
  webServer: {
    command: 'node dist/cli/garland.js serve --port 0',
    wait: { stdout: /(?<garland_url>http:\/\/\S+)/ },
  },
});
