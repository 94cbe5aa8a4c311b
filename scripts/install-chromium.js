// Makes sure that there is a Chromium for the browser tests: Debian's where we may install it, else Playwright's own.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { findChromium, NO_CHROMIUM } from './browsers.js';

function succeeds([program, ...args], stdio = 'inherit') {
  return spawnSync(program, args, { stdio }).status === 0;
}

/** Ubuntu's package of that name only installs a snap, so the system must be Debian itself. */
function isDebian() {
  try {
    return /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
  } catch {
    return false;
  }
}

/** What to put before a command so that it runs as root. Undefined if that would take a password. */
function asRoot() {
  if (process.getuid?.() === 0) return [];
  return succeeds(['sudo', '-n', 'true'], 'ignore') ? ['sudo', '-n'] : undefined;
}

function installDebians() {
  const prefix = isDebian() ? asRoot() : undefined;
  if (!prefix) return;
  console.log("The browser tests need Chromium. Installing Debian's.");
  const apt = [...prefix, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
  if (succeeds([...apt, 'update'])) succeeds([...apt, 'install', '-y', '--no-install-recommends', 'chromium']);
}

function installPlaywrights() {
  console.log("The browser tests need Chromium. Downloading Playwright's.");
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
  succeeds([process.execPath, playwright, 'install', '--no-shell', 'chromium']);
}

if (!findChromium()) installDebians();
if (!findChromium()) installPlaywrights();
if (!findChromium()) {
  console.error(NO_CHROMIUM);
  process.exit(1);
}
