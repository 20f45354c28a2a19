// Runs the tools that the other scripts drive.
'use strict';

const { spawnSync } = require('node:child_process');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');

/**
 * Runs a command in the project's root. If it fails, this process ends with its status.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function run(command, args, options) {
  const { error, status } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error && 'code' in error && error.code === 'ETIMEDOUT') console.error(`\n\`${command}\` hung, and was ended.`);
  else if (error) console.error(`Cannot run \`${command}\`. Is it installed? (${error.message})`);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string[]} args
 * @param {string} [cwd]
 */
function runNpm(args, cwd = ROOT) {
  // On Windows npm is a batch file, which only a shell can start.
  run('npm', args, { cwd, shell: process.platform === 'win32' });
}

module.exports = { ROOT, run, runNpm };
