// The modules that a bundler sees for one Keli file, and the requests that name them.
//
// A file's evaluated declarations run if JavaScript imports it, and not if only Keli does. A module
// cannot tell who imports it, so the two ask for different parts:
//
//   App.keli               facade   for JavaScript: re-exports the code and imports the effects
//   App.keli?keli-code     code     all that the file declares; other Keli files import this
//   App.keli?keli-effects  effects  runs the evaluated declarations
//
// Links and queries can give a file several facades. The other parts are always named by the real
// path, so each is evaluated once.
//
// A Khepri script that must become an ES module has two parts: the code is a function that runs the
// script, which other scripts call where they require it, and the facade calls it at once.
'use strict';

const { reExport } = require('../linking.js');

/** @typedef {'facade' | 'code' | 'effects'} Part */

/** Matches the requests that Keli modules make for one another. */
const PART_REQUEST = /\?keli-(?:code|effects)$/;

/** Looks relative, because many configurations make every bare specifier external. */
const LIBRARY_REQUEST = './keli-standard-library';
const LIBRARY_REQUEST_PATTERN = /^\.\/keli-standard-library$/;

/**
 * @param {string} query With its `?`, or empty.
 * @returns {Part}
 */
function partOf(query) {
  const parameters = new URLSearchParams(query);
  if (parameters.has('keli-code')) return 'code';
  return parameters.has('keli-effects') ? 'effects' : 'facade';
}

/**
 * @param {string} specifier
 * @param {'code' | 'effects'} part
 */
function partRequest(specifier, part) {
  return `${specifier}?keli-${part}`;
}

/**
 * Splits at the last `?`, since the name of a folder may hold one too.
 * @param {string} request
 */
function splitQuery(request) {
  const start = request.search(/\?[^?/]*$/);
  if (start < 0) return { file: request, query: '' };
  return { file: request.slice(0, start), query: request.slice(start) };
}

/**
 * @param {string} specifier Leads to the real file.
 * @param {import('../native.js').Summary} summary
 */
function facadeCode(specifier, { exports, hasEvaluatedDeclarations }) {
  const effects = JSON.stringify(partRequest(specifier, 'effects'));
  const passedOn = reExport(exports, partRequest(specifier, 'code'));
  return hasEvaluatedDeclarations ? `import ${effects};\n${passedOn}` : passedOn;
}

/** @param {string} specifier Leads to the real file. */
function scriptFacadeCode(specifier) {
  return `import load from ${JSON.stringify(partRequest(specifier, 'code'))};\nexport default load();\n`;
}

/**
 * @param {string} specifier Leads to the real file.
 * @param {import('../native.js').Summary} summary
 */
function effectsCode(specifier, { hasEvaluatedDeclarations }) {
  // A dev server may still ask for the effects of a file that has just lost them.
  if (!hasEvaluatedDeclarations) return 'export {};\n';
  const code = JSON.stringify(partRequest(specifier, 'code'));
  return `import { "keli:run" as run } from ${code};\nrun();\n`;
}

module.exports = {
  LIBRARY_REQUEST,
  LIBRARY_REQUEST_PATTERN,
  PART_REQUEST,
  effectsCode,
  facadeCode,
  partOf,
  partRequest,
  scriptFacadeCode,
  splitQuery,
};
