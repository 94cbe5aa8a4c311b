// Finds the browsers that the tests, the benchmarks and the manual's pictures use.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const CHROMIUM_NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];
const CHROMIUM_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const FIREFOX_NAMES = ['firefox-esr', 'firefox'];

export const NO_CHROMIUM =
  'No Chromium was found. Install Chromium or Google Chrome (on Debian: sudo apt-get install chromium), ' +
  'or set CHROMIUM_PATH to its program.';

function placesOnPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.flatMap((folder) => names.map((name) => join(folder, name)));
}

/** The program that a setting names. A wrong setting is an error, so that another browser never stands in silently. */
function fromSetting(setting) {
  const path = process.env[setting];
  if (path && !existsSync(path)) throw new Error(`${setting} is ${path}, but there is no such file.`);
  return path || undefined;
}

/** The one that CHROMIUM_PATH names, else one that is installed, else Playwright's own. Undefined if there is none. */
export function findChromium() {
  const places = [...placesOnPath(CHROMIUM_NAMES), ...CHROMIUM_PLACES, chromium.executablePath()];
  return fromSetting('CHROMIUM_PATH') ?? places.find((path) => existsSync(path));
}

/** The one that FIREFOX_PATH names, else one that is installed. Undefined if there is none. */
export function findFirefox() {
  return fromSetting('FIREFOX_PATH') ?? placesOnPath(FIREFOX_NAMES).find((path) => existsSync(path));
}

/** For Playwright's `launch`. */
export function chromiumOptions() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(NO_CHROMIUM);
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return { executablePath, args };
}
