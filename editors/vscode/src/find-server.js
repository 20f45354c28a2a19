// Decides which `keli` runs the language server. It only reads the disk, and knows nothing of
// VS Code, so that tests can run it without one.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

/**
 * @typedef {object} Search
 * @property {string} setting The value of `keli.server.path`.
 * @property {string[]} folders Where to look for the package, upwards from each in turn.
 * @property {string} [root] What a relative setting starts from.
 * @property {string} home What `~` in the setting stands for.
 * @property {string} searchPath The value of PATH.
 * @property {NodeJS.Platform} platform
 *
 * @typedef {object} Launch
 * @property {string} command
 * @property {string[]} args
 * @property {boolean} [shell]
 * @property {Record<string, string>} [env] Variables to add to the editor's own.
 */

const NOT_FOUND =
  'Cannot find the `keli` command, so only highlighting works. Install Keli in this project from ' +
  'its tarball or git repository, put `keli` on PATH, or set `keli.server.path`.';

/**
 * @param {Search} search
 * @returns {{ launch: Launch } | { problem: string }}
 */
function findServer(search) {
  const setting = search.setting.trim();
  const file = setting
    ? fromSetting(setting, search)
    : (fromPackages(search.folders) ?? fromSearchPath('keli', search));
  if (file) return { launch: launchOf(file, search) };
  // Falling back from a wrong setting would quietly run another compiler than the one asked for.
  const wrongSetting =
    `The setting \`keli.server.path\` is "${setting}", which is neither a command nor the folder ` +
    'of the `keli` package. Correct it, or clear it to let the extension search.';
  return { problem: setting ? wrongSetting : NOT_FOUND };
}

/**
 * @param {string} setting
 * @param {Search} search
 */
function fromSetting(setting, search) {
  const expanded = setting.replace(/^~(?=[/\\])/, () => search.home);
  const isBareName = path.basename(expanded) === expanded && !/^\.\.?$/.test(expanded);
  const onPath = isBareName && fromSearchPath(expanded, search);
  if (onPath) return onPath;
  if (!search.root && !path.isAbsolute(expanded)) return undefined;
  const target = path.resolve(search.root ?? '', expanded);
  if (isScript(target) && isFile(target)) return target;
  return commandAt(target, search) ?? binOf(target);
}

/** @param {string[]} folders */
function fromPackages(folders) {
  for (const start of folders) {
    for (let folder = start; ; folder = path.dirname(folder)) {
      const bin = binOf(path.join(folder, 'node_modules', 'keli'));
      if (bin) return bin;
      if (folder === path.dirname(folder)) break;
    }
  }
  return undefined;
}

/**
 * @param {string} name
 * @param {Search} search
 */
function fromSearchPath(name, search) {
  // A relative entry would depend on wherever the editor happened to be started.
  for (const folder of search.searchPath.split(path.delimiter).filter(path.isAbsolute)) {
    const command = commandAt(path.join(folder, name), search);
    if (command) return command;
  }
  return undefined;
}

/**
 * @param {string} file
 * @param {Search} search
 */
function commandAt(file, { platform }) {
  if (platform !== 'win32') return isFile(file, fs.constants.X_OK) ? file : undefined;
  // npm also writes a shim without an extension, which is a shell script that Windows cannot run.
  const suffixes = /\.(exe|cmd|bat)$/i.test(file) ? [''] : ['.exe', '.cmd', '.bat'];
  return suffixes.map((suffix) => file + suffix).find((candidate) => isFile(candidate));
}

/**
 * The script of the `keli` command, if `folder` is a package that has one.
 * @param {string} folder
 */
function binOf(folder) {
  try {
    const { bin } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const script = path.join(folder, bin.keli);
    return isFile(script) ? script : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} file
 * @param {Search} search
 * @returns {Launch}
 */
function launchOf(file, search) {
  if (/\.(cmd|bat)$/i.test(file)) return { command: `"${file}"`, args: ['lsp'], shell: true };
  if (!isScript(fs.realpathSync(file))) return { command: file, args: ['lsp'] };
  // The addon was built for the user's Node. An editor started from the desktop may not have that
  // on its PATH, and then the editor's own runtime stands in.
  const node = fromSearchPath(search.platform === 'win32' ? 'node.exe' : 'node', search);
  const args = [file, 'lsp'];
  if (node) return { command: node, args };
  return { command: process.execPath, args, env: { ELECTRON_RUN_AS_NODE: '1' } };
}

/** @param {string} file */
function isScript(file) {
  return /\.[cm]?js$/.test(file);
}

/** @param {string} file */
function isFile(file, mode = fs.constants.R_OK) {
  try {
    fs.accessSync(file, mode);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

module.exports = { findServer };
