// What `preset: 'keli/jest'` adds to Jest's configuration.
'use strict';

const TRANSFORMER = require.resolve('./index.js');

module.exports = {
  // Naming any transformer turns off the default one, which moves `jest.mock` above the imports.
  transform: { '\\.(keli|kep)$': TRANSFORMER, '\\.[jt]sx?$': 'babel-jest' },
  // Jest's defaults, except that a package may ship Keli and Khepri files.
  transformIgnorePatterns: ['/node_modules/(?!.*\\.(keli|kep)$)', '\\.pnp\\.[^\\/]+$'],
  moduleFileExtensions: ['js', 'mjs', 'cjs', 'jsx', 'ts', 'mts', 'cts', 'tsx', 'json', 'node', 'keli', 'kep'],
  // Jest heeds this only under `--experimental-vm-modules`.
  extensionsToTreatAsEsm: ['.keli'],
  dependencyExtractor: TRANSFORMER,
};
