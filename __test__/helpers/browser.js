// Starts the system's Chromium.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');

const NO_CHROMIUM = 'no Chromium: put `chromium` on PATH, or its path in CHROMIUM';
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const executablePath =
  process.env.CHROMIUM ||
  (process.env.PATH ?? '')
    .split(path.delimiter)
    .map((directory) => path.join(directory, 'chromium'))
    .find((file) => fs.existsSync(file));

/** The options of a test that needs the browser. CI must have one. */
const NEEDS_BROWSER = { skip: !executablePath && !process.env.CI && NO_CHROMIUM };

function launchBrowser() {
  assert.ok(executablePath, NO_CHROMIUM);
  return require('playwright-core').chromium.launch({ executablePath, args: FLAGS });
}

module.exports = { NEEDS_BROWSER, launchBrowser };
