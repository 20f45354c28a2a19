// Builds the addon of better-sqlite3, which the tests of `keli bind` call. `allowScripts` in package.json keeps
// npm from doing so, since whoever installs Keli from git would wait for it too.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { ROOT, runNpm } = require('./run.js');

const folder = path.join(ROOT, 'node_modules/better-sqlite3');

if (!fs.existsSync(path.join(folder, 'build/Release/better_sqlite3.node'))) {
  // Optimising SQLite takes minutes, and the tests store a few rows.
  process.env.CFLAGS ??= '-O0';
  process.env.CXXFLAGS ??= '-O0';
  runNpm(['run', 'build-release'], folder);
}
