// Whether a package holds ES modules or CommonJS.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

/** @typedef {'esm' | 'cjs'} Format */

/**
 * @param {string} folder
 * @param {Map<string, Format | undefined>} known Earlier answers, by folder.
 * @returns {Format | undefined} Nothing where no package says.
 */
function packageFormat(folder, known = new Map()) {
  if (!known.has(folder)) {
    const [manifest, above] = [path.join(folder, 'package.json'), path.dirname(folder)];
    const inherited = () => (above === folder ? undefined : packageFormat(above, known));
    known.set(folder, fs.existsSync(manifest) ? formatIn(manifest) : inherited());
  }
  return known.get(folder);
}

/**
 * @param {string} manifest
 * @returns {Format | undefined}
 */
function formatIn(manifest) {
  try {
    return JSON.parse(fs.readFileSync(manifest, 'utf8')).type === 'module' ? 'esm' : 'cjs';
  } catch {
    return undefined;
  }
}

module.exports = { packageFormat };
