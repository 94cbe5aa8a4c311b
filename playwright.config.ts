import { defineConfig } from '@playwright/test';
import { FIREFOX_DOWNLOADS } from './e2e/firefox';
import { chromiumOptions, findFirefox } from './scripts/browsers.js';

const inChromium = { launchOptions: chromiumOptions() };

// This channel drives an ordinary Firefox, through WebDriver BiDi. Playwright is held at 1.64 for it: later versions
// begin with emulation.setMediaFeaturesOverride, a command that Debian's Firefox ESR 153 does not know.
const inFirefox = {
  browserName: 'firefox',
  channel: 'moz-firefox',
  launchOptions: { executablePath: findFirefox(), downloadsPath: FIREFOX_DOWNLOADS },
} as const;

// The tests drive the built site, as `garland serve` offers it on a free port.
// `npm test` leaves out those with @slow in their title, and `npm run test:slow` runs them.
export default defineConfig({
  testDir: 'e2e',
  projects: [
    { name: 'editor', use: inChromium },
    { name: 'firefox', use: inFirefox, grep: /@firefox/ },
    { name: 'package', use: inChromium, testMatch: 'package.check.ts', workers: 1 },
  ],
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: 'dot',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { viewport: { width: 1280, height: 720 }, actionTimeout: 20_000, serviceWorkers: 'block' },
  webServer: {
    command: 'node dist/cli/garland.js serve --port 0',
    wait: { stdout: /(?<garland_url>http:\/\/\S+)/ },
  },
});
