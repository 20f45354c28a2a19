// Finds and loads the native addon.
'use strict';

/** @typedef {import('./native.js').Addon} Addon */

/** @type {Addon | undefined} */
let addon;

/** @returns {Addon} */
function loadAddon() {
  return (addon ??= requireFirst(candidates()));
}

/** The napi-rs names that this platform may have, the likelier first. */
function platformNames() {
  const base = `${process.platform}-${process.arch}`;
  if (process.platform === 'win32') return [`${base}-msvc`];
  if (process.platform !== 'linux') return [base];
  const abi = process.arch === 'arm' ? 'eabihf' : '';
  return (usesMusl() ? ['musl', 'gnu'] : ['gnu', 'musl']).map((libc) => `${base}-${libc}${abi}`);
}

/**
 * Some package managers install the addons for both C libraries, and musl may load the wrong one.
 * `process.report` knows which is in use but takes milliseconds, where most systems are settled by
 * the absence of one file.
 */
function usesMusl() {
  const fs = require('node:fs');
  if (!fs.existsSync(`/lib/ld-musl-${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}.so.1`)) return false;
  // A system with glibc can have musl installed beside it.
  try {
    return !/\/libc(\.so\.6|-2\.\d+\.so)\b/.test(fs.readFileSync('/proc/self/maps', 'latin1'));
  } catch {
    return true;
  }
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
      'A release has the addon in an optional dependency: install on this system, without `--omit=optional`.',
      'KELI_NATIVE_PATH can also name a built addon.',
    ].join('\n'),
  );
}

module.exports = { loadAddon, platformNames };
