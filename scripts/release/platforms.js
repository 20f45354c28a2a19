// The platforms that a release has an addon for. Each has its package in `npm/`.
'use strict';

/** The oldest glibc that Node's own binaries run on. */
const OLDEST_GLIBC = '2.28';

/**
 * Rust's target for each platform.
 * @type {Record<string, string>}
 */
const TARGETS = {
  'darwin-arm64': 'aarch64-apple-darwin',
  'darwin-x64': 'x86_64-apple-darwin',
  'linux-arm64-gnu': 'aarch64-unknown-linux-gnu',
  'linux-arm64-musl': 'aarch64-unknown-linux-musl',
  'linux-x64-gnu': 'x86_64-unknown-linux-gnu',
  'linux-x64-musl': 'x86_64-unknown-linux-musl',
  'win32-x64-msvc': 'x86_64-pc-windows-msvc',
};

const PLATFORMS = Object.keys(TARGETS);

/**
 * What Cargo calls the addon.
 * @param {string} platform
 */
function libraryName(platform) {
  if (platform.startsWith('win32')) return 'keli.dll';
  return platform.startsWith('darwin') ? 'libkeli.dylib' : 'libkeli.so';
}

/**
 * Cargo's arguments for the optimised addon. A plain `cargo build` also makes the Rust library that
 * tests use, and for the sake of that one silently leaves out link-time optimisation.
 */
const RELEASE_BUILD = ['rustc', '--release', '--lib', '--crate-type', 'cdylib'];

module.exports = { OLDEST_GLIBC, PLATFORMS, RELEASE_BUILD, TARGETS, libraryName };
