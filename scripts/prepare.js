// npm runs this before it packs the package and when it installs it from git. Both need an addon.
'use strict';

// In a checkout, `npm install` and `npm ci` only fetch the tools, and should not wait for Rust.
const { npm_command: command, INIT_CWD: startedIn, _PACOTE_NO_PREPARE_: fromGit } = process.env;
const isCheckoutInstall =
  ['install', 'ci'].includes(command ?? '') && startedIn === process.cwd() && !fromGit;

if (!isCheckoutInstall) require('./build.js');
