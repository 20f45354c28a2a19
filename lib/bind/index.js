// `keli bind`: from specifiers to the text of Keli modules.
//
//   program → values, members, conversions → functions → types, objects → declarations → modules
'use strict';

const path = require('node:path');
const { Failure, UsageError } = require('../cli/terminal.js');
const { bindConversions, bindImplementation } = require('./conversions.js');
const { Declarations } = require('./declarations.js');
const limits = require('./limits.js');
const { bindMembers } = require('./members.js');
const { SHARED, writeModules } = require('./modules.js');
const { capitalised, uncapitalised } = require('./names.js');
const { GLOBAL_PREFIX, atRunTime, isFile, withProgram } = require('./program.js');
const { Translator } = require('./types.js');
const { bindExport, exportsOf } = require('./values.js');

/** @import { Declaration } from './model.js' */

/**
 * Functions and methods are counted once each, however many overloads and heirs they have.
 * @typedef {object} Summary
 * @property {number} typed Some overload has no `Foreign` in a required place.
 * @property {number} foreign
 * @property {number} leftOut
 * @property {number} opaque The types that were declared without their members.
 */

/**
 * @param {string[]} specifiers
 * @param {{ cwd: string, folder: string, only?: string[] }} options
 * @returns {Promise<{ modules: Map<string, string>, summary: Summary }>}
 */
async function bind(specifiers, { cwd, folder, only }) {
  const names = moduleNames(specifiers);
  const declarations = new Declarations();
  /** @type {Set<string>} */
  const origins = new Set();
  const { subjects, opaque } = await withProgram(specifiers, cwd, (checker, found) => {
    const translator = new Translator(checker, declarations);
    const exports = found.map((subject, at) =>
      exportsOf(checker, subject, specifierFrom(folder, subject.specifier, cwd), uncapitalised(names[at])),
    );
    /** @type {Declaration[]} */
    const subjects = picked(exports, found, only).map((list, at) => ({
      name: names[at],
      members: list.flatMap((exported) => bindExport(translator, exported, origins)),
    }));
    return { subjects, opaque: bindHandles(translator, origins) };
  });
  const modules = writeModules(subjects, declarations.all);
  const entries = [...modules.values()].flatMap((module) => module.entries).filter(({ origin }) => origin && origins.has(origin));
  const bound = new Set(entries.map(({ origin }) => origin)).size;
  const typed = new Set(entries.filter(({ hasLosses }) => !hasLosses).map(({ origin }) => origin)).size;
  return {
    modules: new Map([...modules].map(([name, { text }]) => [name, text])),
    summary: { typed, foreign: bound - typed, leftOut: origins.size - bound, opaque },
  };
}

/**
 * Members bring further types, which join the end of the list.
 * @param {Translator} translator
 * @param {Set<string>} origins
 * @returns {number} How many lie beyond the limits.
 */
function bindHandles(translator, origins) {
  const { handles } = translator.declarations;
  let count = 0;
  const near = new Set();
  for (const handle of handles.values()) {
    const { declaration } = handle;
    if (handle.distance > limits.DISTANCE || count > limits.DECLARATIONS) continue;
    declaration.members = bindMembers(translator, handle, origins);
    count += declaration.members.length + 1;
    near.add(handle);
  }
  const interfaces = [...near].filter(({ isTaken, isInstance, variables }) => isTaken && !isInstance && variables.size === 0);
  const implementable = [...near].filter(({ isTaken, isInstance }) => isTaken && !isInstance);
  for (const handle of implementable) handle.declaration.members.push(...bindImplementation(translator, handle));
  for (const handle of Array.from(handles.values())) {
    handle.declaration.members.push(...bindConversions(translator, handle, near.has(handle) ? interfaces : []));
  }
  for (const handle of handles.values()) {
    const { entry } = handle.declaration;
    if (entry && !near.has(handle)) entry.doc = `${entry.doc}\n\nIts members are not bound. For those, give \`keli bind\` its name or its module.`;
  }
  return handles.size - near.size;
}

/**
 * @param {import('./values.js').Export[][]} exports
 * @param {import('./program.js').Subject[]} subjects
 * @param {string[]} [only]
 */
function picked(exports, subjects, only) {
  if (!only) return exports;
  const namesOf = (/** @type {import('./values.js').Export} */ { name, path: { names } }) => [name, names.at(-1)];
  const unknown = only.find((name) => !exports.flat().some((exported) => namesOf(exported).includes(name)));
  if (unknown !== undefined) {
    throw new Failure(`Nothing named \`${unknown}\` is exported by ${subjects.map(({ specifier }) => `\`${specifier}\``).join(' or ')}.`);
  }
  const isPicked = (/** @type {import('./values.js').Export} */ exported) => only.some((name) => namesOf(exported).includes(name));
  return exports.map((list, at) => (subjects[at].isGlobal ? list : list.filter(isPicked)));
}

/** @param {string[]} specifiers */
function moduleNames(specifiers) {
  const names = specifiers.map((specifier) => {
    const name = isFile(specifier) ? path.parse(path.resolve(atRunTime(specifier))).name : specifier.replace(GLOBAL_PREFIX, '');
    return capitalised(name) || 'Bindings';
  });
  // Some disks ignore case.
  const taken = [SHARED, ...names].map((name) => name.toLowerCase());
  const twice = names.findIndex((name, at) => taken.indexOf(name.toLowerCase()) <= at);
  if (twice < 0) return names;
  throw new UsageError(`\`${specifiers[twice]}\` would be a second ${names[twice]}.keli. Bind it into another folder.`);
}

/**
 * The specifier as a file in `folder` must write it.
 * @param {string} folder
 * @param {string} specifier
 * @param {string} cwd
 */
function specifierFrom(folder, specifier, cwd) {
  if (!isFile(specifier)) return specifier;
  const relative = path.relative(folder, path.resolve(cwd, atRunTime(specifier))).replaceAll(path.sep, '/');
  return /^\.\.(\/|$)/.test(relative) ? relative : `./${relative}`;
}

module.exports = { bind };
