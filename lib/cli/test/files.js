// Says which files hold tests, and what is compiled for each.
'use strict';

const path = require('node:path');
const { loadAddon } = require('../../addon.js');
const { languageOf } = require('../../languages.js');

const LIBRARY_FOLDER = path.join(__dirname, '..', '..', '..', 'std');

/** @param {string} file */
function isTestFile(file) {
  return /\.test\.keli$/i.test(file);
}

/** @param {string} file */
function holdsTests(file) {
  return isTestFile(file) || (languageOf(file) === 'keli' && examplesOf(file).examples.length > 0);
}

/**
 * The examples in a file's docstrings, and the text that has each as an evaluated declaration on its line.
 * @param {string} file
 */
function examplesOf(file) {
  const { examples = [], code = '' } = loadAddon().examples({ filename: file, cwd: process.cwd() });
  return { examples, program: path.dirname(file) === LIBRARY_FOLDER ? withoutModule(examples) : code };
}

/**
 * The declarations of the standard library are in scope already, and compile only as a whole.
 * @param {import('../../native.js').Example[]} examples
 */
function withoutModule(examples) {
  let text = '';
  for (const { line, declaration } of examples) text += '\n'.repeat(line - text.split('\n').length) + declaration;
  return text;
}

module.exports = { examplesOf, holdsTests, isTestFile };
