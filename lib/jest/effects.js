// Runs a file's evaluated declarations when JavaScript imports it, and not when only Keli does.
//
// Bundlers get a module for each kind of importer (see ../bundlers/parts.js). Jest has one module for
// a file, which is also what lets a mock reach every importer. So a Keli importer announces itself,
// and the imported module looks for that announcement before it runs its effects.
'use strict';

const { relativeSpecifier } = require('../linking.js');

/** @typedef {import('../native.js').Summary} Summary */

const quote = JSON.stringify;

/** In CommonJS, the file that Keli is requiring at this moment. */
const BEING_REQUIRED = "globalThis[Symbol.for('keli.required')]";

/** In ES modules, the files that Keli imports. It is a module, so that `jest.resetModules` resets it. */
const IMPORTED = inlineModule('export default new Set();');

/**
 * The code that goes around a compiled module whose effects are deferred.
 * @param {'esm' | 'cjs'} format
 * @param {Summary} summary
 * @param {Summary['imports']} importsWithEffects
 */
function effectsWrapper(format, { file, hasEvaluatedDeclarations }, importsWithEffects) {
  const [announce, run] = format === 'esm' ? [announceImports, runIfImported] : [announceRequires, runIfRequired];
  return {
    before: importsWithEffects.length > 0 ? announce(importsWithEffects) : '',
    after: hasEvaluatedDeclarations ? run(file) : '',
  };
}

/** @param {Summary['imports']} imports */
function announceRequires(imports) {
  return `"use strict";
require = ((load, files) => Object.assign((specifier) => {
  const outer = ${BEING_REQUIRED};
  ${BEING_REQUIRED} = files.get(specifier);
  try {
    return load(specifier);
  } finally {
    ${BEING_REQUIRED} = outer;
  }
}, load))(require, new Map(${quote(imports.map(({ specifier, file }) => [specifier, file]))}));
`;
}

/**
 * Every `require` reads `module.exports`, also one that comes after Keli has loaded the module.
 * @param {string} file
 */
function runIfRequired(file) {
  return `
((exported, hasRun) => Object.defineProperty(module, 'exports', {
  get() {
    if (!hasRun && ${BEING_REQUIRED} !== ${quote(file)}) {
      hasRun = true;
      exported['keli:run']();
    }
    return exported;
  },
}))(module.exports, false);
`;
}

/** @param {Summary['imports']} imports */
function announceImports(imports) {
  const additions = imports.map(({ file }) => `files.add(${quote(file)});`).join('');
  return `import ${inlineModule(`import files from ${IMPORTED};${additions}`)};\n`;
}

/**
 * An ES module learns nothing of a later import, so here the first importer decides.
 * @param {string} file
 */
function runIfImported(file) {
  const self = relativeSpecifier(file, file).replace(/[%?#]/g, encodeURIComponent);
  return `
import $importedByKeli from ${IMPORTED};
import * as $thisModule from ${quote(self)};
if (!$importedByKeli.has(${quote(file)})) $thisModule['keli:run']?.();
`;
}

/** @param {string} code */
function inlineModule(code) {
  return quote(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`);
}

module.exports = { effectsWrapper };
