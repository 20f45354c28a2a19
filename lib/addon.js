// Finds and loads the native addon.
'use strict';

/** @typedef {import('./native.js').Addon} Addon */

/** @type {Addon | undefined} */
let addon;

/** @returns {Addon} */
function loadAddon() {
  return (addon ??= requireFirst(candidates()));
}

/**
 * The napi-rs names that this platform may have. Linux has two, because trying both binaries is
 * much faster than asking which C library is in use.
 */
function platformNames() {
  const base = `${process.platform}-${process.arch}`;
  if (process.platform === 'win32') return [`${base}-msvc`];
  if (process.platform !== 'linux') return [base];
  const abi = process.arch === 'arm' ? 'eabihf' : '';
  return [`${base}-gnu${abi}`, `${base}-musl${abi}`];
}

function candidates() {
  const override = process.env.KELI_NATIVE_PATH;
  if (override) return [require('node:path').resolve(override)];
  return platformNames().flatMap((name) => [`../keli.${name}.node`, `keli-${name}`]);
}

/**
 * @param {string[]} specifiers
 * @returns {Addon}
 */
function requireFirst(specifiers) {
  const failures = [];
  for (const specifier of specifiers) {
    try {
      return require(specifier);
    } catch (error) {
      const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
      failures.push(`  ${specifier}: ${code === 'MODULE_NOT_FOUND' ? 'not found' : message}`);
    }
  }
  throw new Error(
    [
      `Cannot load Keli's native addon for ${process.platform}-${process.arch}. Tried:`,
      ...failures,
      'In a clone of Keli, run `npm run build` (it needs Rust). In another project, install a tarball',
      'that `npm pack` made on this platform, or install from git again with scripts allowed.',
      'KELI_NATIVE_PATH can also name a built addon.',
    ].join('\n'),
  );
}

module.exports = { loadAddon, platformNames };
