// Lets `vi.mock` of a Keli file reach the Keli files that import it.
//
// Vitest mocks a module by its id, which is the facade's. So Keli importers go through the facade too,
// unless that would run evaluated declarations. Then they get a stand-in, which leads to the facade
// if it is mocked and to the code if not.
'use strict';

const path = require('node:path');
const { partRequest } = require('./parts.js');
const { HOST } = require('./rollup-hooks.js');

const STAND_IN = '?keli-mockable';

/** @type {import('./build.js').Host} */
const BROWSER_HOST = { ...HOST, forCoverage: true };

/** @type {import('./build.js').Host} Everywhere but in a browser, Vitest runs the modules itself. */
const RUNNER_HOST = {
  ...BROWSER_HOST,
  importRequest: (specifier, { hasEvaluatedDeclarations }) => specifier + (hasEvaluatedDeclarations ? STAND_IN : ''),
};

/**
 * An `export *` cannot depend on a condition, so this calls what the module runner turns one into.
 * @param {string} file As Vite's ids have it.
 * @returns {import('./build.js').Module}
 */
function standIn(file) {
  const facade = `./${path.basename(file)}`;
  const [mocked, real] = [facade, partRequest(facade, 'code')].map((request) => `import(${JSON.stringify(request)})`);
  const code = `const isMocked = globalThis.__vitest_mocker__?.getDependencyMock?.(${JSON.stringify(file)});
__vite_ssr_exportAll__(await (isMocked ? ${mocked} : ${real}));
`;
  return { code, isLink: true, errors: [], warnings: [], dependencies: [] };
}

/** @param {import('vite').DevEnvironment} environment */
function hostFor({ config }) {
  if (!config.plugins.some(({ name }) => name.startsWith('vitest'))) return HOST;
  return config.dev.moduleRunnerTransform ? RUNNER_HOST : BROWSER_HOST;
}

module.exports = { STAND_IN, hostFor, standIn };
