// Starts the project's own TypeScript, and has it find what each specifier means.
'use strict';

const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Failure } = require('../terminal.js');
const { Checker } = require('./checker.js');

/** @import * as ts from 'typescript/sync' */

/**
 * @typedef {object} Subject
 * @property {string} specifier
 * @property {ts.Symbol} symbol A module, or a global.
 * @property {boolean} isGlobal
 */

const GLOBAL_PREFIX = /^globalThis\./;

/**
 * @param {string} folder
 * @returns {Promise<[typeof import('typescript/sync'), typeof import('typescript/fs')]>}
 */
async function loadTypeScript(folder) {
  const { resolve } = createRequire(path.join(folder, 'package.json'));
  const needs = '`keli bind` needs TypeScript 7.1 or later in this project';
  const help = 'Install it: npm install --save-dev typescript@latest';
  /** @type {string} */
  let version;
  try {
    ({ version } = JSON.parse(fs.readFileSync(resolve('typescript/package.json'), 'utf8')));
  } catch {
    throw new Failure(`${needs}. ${help}`);
  }
  const [major, minor] = version.split('.').map(Number);
  if (major < 7 || (major === 7 && minor < 1)) throw new Failure(`${needs}, which has ${version}. ${help}`);
  const load = (/** @type {string} */ entry) => import(pathToFileURL(resolve(entry)).href);
  return Promise.all([load('typescript/sync'), load('typescript/fs')]);
}

/** @param {string} specifier */
function isFile(specifier) {
  return /^\.\.?([/\\]|$)/.test(specifier) || path.isAbsolute(specifier);
}

/**
 * The module that a declaration file describes.
 * @param {string} specifier
 */
function atRunTime(specifier) {
  return isFile(specifier) ? specifier.replace(/\.d\.([cm]?)ts$/, '.$1js') : specifier;
}

/**
 * Nothing is imported but by TypeScript, from a file that exists only in its memory.
 * @template T
 * @param {string[]} specifiers
 * @param {string} folder Where they are looked for.
 * @param {(checker: Checker, subjects: Subject[]) => T} work
 */
async function withProgram(specifiers, folder, work) {
  const [typescript, { createFileSystemLayer }] = await loadTypeScript(folder);
  const entry = path.join(folder, '.keli-bind.mts');
  const lines = specifiers.map((specifier) => `import {} from ${JSON.stringify(atRunTime(specifier))};\n`);
  const api = new typescript.API({ cwd: folder });
  try {
    const compilerOptions = {
      allowJs: true,
      module: typescript.ModuleKind.Preserve,
      target: typescript.ScriptTarget.ES2023,
      strict: true,
      types: ['node'],
    };
    const [program] = api.createSnapshot({
      fileSystem: createFileSystemLayer([[entry, lines.join('')]]),
      createPrograms: [{ rootFiles: [entry], compilerOptions }],
    }).operation.createdPrograms;
    const checker = new Checker(typescript, api, program.getProject().checker);
    const subjects = specifiers.map((specifier, at) => {
      const position = lines.slice(0, at).join('').length + lines[at].indexOf('"') + 1;
      const module = checker.api.getSymbolAtPosition(entry, position);
      const symbol = module ?? checker.global(specifier.replace(GLOBAL_PREFIX, ''));
      if (!symbol) throw new Failure(whyNotFound(specifier, folder));
      if (module) refuseSyntaxErrors(typescript, program, module);
      return { specifier, symbol, isGlobal: !module };
    });
    return work(checker, subjects);
  } finally {
    api.close();
  }
}

/**
 * @param {typeof import('typescript/sync')} typescript
 * @param {ts.Program} program
 * @param {ts.Symbol} module
 */
function refuseSyntaxErrors(typescript, program, module) {
  const faults = program.getSyntacticDiagnostics(module.declarations.map((declaration) => declaration.path));
  if (faults.length === 0) return;
  throw new Failure(
    `TypeScript cannot read the declarations.\n${typescript.formatDiagnostics(faults.slice(0, 5), program).trim()}`,
  );
}

/**
 * @param {string} specifier
 * @param {string} folder
 */
function whyNotFound(specifier, folder) {
  if (isFile(specifier)) return `\`${specifier}\` is no JavaScript, TypeScript or declaration file with exports.`;
  const install = (/** @type {string} */ name) => `npm install --save-dev @types/${name}`;
  if (specifier.startsWith('node:')) {
    return `No declarations of \`${specifier}\` were found. Node's are in a package: ${install('node')}`;
  }
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const folders = createRequire(path.join(folder, 'package.json')).resolve.paths(name) ?? [];
  if (folders.some((modules) => fs.existsSync(path.join(modules, name)))) {
    const types = name.replace(/^@(.*)\//, '$1__');
    return `\`${specifier}\` has no TypeScript declarations. If others wrote some: ${install(types)}`;
  }
  const asFile = fs.existsSync(path.join(folder, specifier)) ? ` For the file, write \`./${specifier}\`.` : '';
  return `\`${specifier}\` is neither an installed package nor a global.${asFile}`;
}

module.exports = { GLOBAL_PREFIX, atRunTime, isFile, withProgram };
