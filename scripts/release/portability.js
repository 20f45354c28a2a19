// Checks, from the binary alone, that an addon asks no more of a system than Node does.
'use strict';

const fs = require('node:fs');
const { ReleaseError, output } = require('./commands.js');
const { OLDEST_GLIBC } = require('./platforms.js');

/**
 * @param {string} platform
 * @param {string} addon
 */
function checkPortability(platform, addon) {
  const needs = excessNeeds(platform, addon);
  if (needs.length === 0) return;
  throw new ReleaseError([`${addon} would not load on every ${platform} that runs Node. It needs:`, ...needs].join('\n  '));
}

/**
 * @param {string} platform
 * @param {string} addon
 * @returns {string[]}
 */
function excessNeeds(platform, addon) {
  if (platform.endsWith('gnu')) return beyondOldestGlibc(addon);
  if (platform.endsWith('musl')) return glibcVersions(addon).map((version) => `GLIBC_${version}`);
  if (platform.endsWith('msvc')) return fs.readFileSync(addon, 'latin1').match(/vcruntime\w+\.dll/gi) ?? [];
  return [];
}

/** @param {string} addon */
function beyondOldestGlibc(addon) {
  const versions = glibcVersions(addon);
  if (versions.length === 0) throw new ReleaseError(`${addon} is not linked with glibc.`);
  const imports = strongImports(addon);
  // Letters sort after digits, so GLIBC_ABI_DT_RELR, which came with 2.36, counts as newer.
  const newer = versions.filter((version) => version.localeCompare(OLDEST_GLIBC, 'en', { numeric: true }) > 0);
  return [
    ...newer.map((version) => {
      const symbols = imports.filter((symbol) => symbol.endsWith(`@GLIBC_${version}`));
      return symbols.join(', ') || `GLIBC_${version}`;
    }),
    // Linking a library with an old glibc does not fail on a newer function. It leaves it without a version.
    ...imports.filter((symbol) => !symbol.includes('@')).map((symbol) => `${symbol}, which its glibc did not define`),
  ];
}

/** @param {string} addon */
function glibcVersions(addon) {
  return Array.from(readElf('--version-info', addon).matchAll(/Name: GLIBC_(\S+) +Flags:/g), ([, version]) => version);
}

/**
 * The symbols that it cannot do without, as `name@version` or `name`.
 * @param {string} addon
 */
function strongImports(addon) {
  return Array.from(readElf('--dyn-syms', addon).matchAll(/ GLOBAL .* UND (\S+)/g), ([, symbol]) => symbol);
}

/**
 * @param {string} section
 * @param {string} addon
 */
function readElf(section, addon) {
  return output('readelf', ['--wide', section, addon], { env: { ...process.env, LC_ALL: 'C' } });
}

module.exports = { checkPortability };
