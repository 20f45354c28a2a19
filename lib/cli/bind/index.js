// `keli bind`: from specifiers to the text of Keli modules.
//
//   program → values, members, conversions → functions → types, objects → declarations → modules
'use strict';

const path = require('node:path');
const { Failure, UsageError } = require('../terminal.js');
const { bindConversions, bindImplementation } = require('./conversions.js');
const { Declarations } = require('./declarations.js');
const limits = require('./limits.js');
const { bindMembers } = require('./members.js');
const { SHARED, reachedFrom, writeModules } = require('./modules.js');
const { capitalised, uncapitalised } = require('./names.js');
const { GLOBAL_PREFIX, atRunTime, isFile, withProgram } = require('./program.js');
const { Translator, packageOf } = require('./types.js');
const { bindExport, exportsOf } = require('./values.js');

/** @import { Declaration } from './model.js' */

/**
 * Functions and methods are counted once each, however many overloads and heirs they have.
 * @typedef {object} Counts
 * @property {number} typed Some overload has no `Foreign` in a required place.
 * @property {number} foreign
 * @property {number} leftOut
 *
 * @typedef {object} Summary
 * @property {Counts} all
 * @property {Counts} own Without those of other packages' types, such as `Date`.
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
  const { subjects, packages, opaque } = await withProgram(specifiers, cwd, (checker, found) => {
    const exports = found.map((subject, at) =>
      exportsOf(checker, subject, specifierFrom(folder, subject.specifier, cwd), uncapitalised(names[at])),
    );
    const translator = new Translator(
      checker,
      declarations,
      exports.flat().map(({ symbol }) => symbol),
    );
    const wanted = picked(exports, found, only);
    checker.prefetch(wanted.flat().flatMap(({ type }) => type ?? []));
    /** @type {Declaration[]} */
    const bound = wanted.map((list, at) => ({
      name: names[at],
      members: list.flatMap((exported) => bindExport(translator, exported)),
    }));
    return { subjects: bound, packages: translator.packages, opaque: bindHandles(translator, bound) };
  });
  const modules = writeModules(subjects, declarations.all);
  const met = new Set(
    [...reachedFrom(subjects)].flatMap(({ members }) => members.flatMap(({ origin }) => origin ?? [])),
  );
  const entries = [...modules.values()].flatMap((module) => module.entries);
  const own = [...met].filter((origin) => packages.has(packageOf(origin.slice(origin.lastIndexOf('\0') + 1))));
  return {
    modules: new Map([...modules].map(([name, { text }]) => [name, text])),
    summary: { all: counted([...met], entries), own: counted(own, entries), opaque },
  };
}

/**
 * @param {string[]} origins
 * @param {import('./model.js').Entry[]} entries
 * @returns {Counts}
 */
function counted(origins, entries) {
  const [written, typed] = [entries, entries.filter(({ hasLosses }) => !hasLosses)].map((list) => {
    const bound = new Set(list.map(({ origin }) => origin));
    return origins.filter((origin) => bound.has(origin)).length;
  });
  return { typed, foreign: written - typed, leftOut: origins.length - written };
}

/**
 * Members bring further types, so the nearest go first.
 * @param {Translator} translator
 * @param {Declaration[]} subjects
 * @returns {number} How many lie beyond the limits.
 */
function bindHandles(translator, subjects) {
  // A type is also declared for an overload that is then left out.
  const inUse = () => {
    const reached = reachedFrom(subjects);
    return [...translator.declarations.handles.values()].filter(({ declaration }) => reached.has(declaration));
  };
  /** @type {Set<import('./declarations.js').Handle>} */
  const near = new Set();
  let count = 0;
  for (let distance = 1; distance <= limits.DISTANCE; distance++) {
    for (const handle of inUse()) {
      if (handle.distance > distance || near.has(handle) || count > limits.DECLARATIONS) continue;
      handle.declaration.members = bindMembers(translator, handle);
      count += handle.declaration.members.length + 1;
      near.add(handle);
    }
  }
  const interfaces = [...near].filter(({ isTaken, isInstance }) => isTaken && !isInstance);
  for (const handle of interfaces) handle.declaration.members.push(...bindImplementation(translator, handle));
  const handles = inUse();
  const targets = new Set(handles.map(({ type }) => type));
  for (const handle of handles) {
    handle.declaration.members.push(
      ...bindConversions(translator, handle, targets, near.has(handle) ? interfaces : []),
    );
  }
  const distant = inUse().filter((handle) => !near.has(handle));
  for (const {
    declaration: { entry },
  } of distant) {
    if (entry) entry.doc += '\n\nIts members are not bound. For those, give `keli bind` its name or its module.';
  }
  return distant.length;
}

/**
 * @param {import('./values.js').Export[][]} exports
 * @param {import('./program.js').Subject[]} subjects
 * @param {string[]} [only]
 */
function picked(exports, subjects, only) {
  // A package's types come along where they are mentioned. Some export hundreds that serve only TypeScript.
  const isPackage = (/** @type {number} */ at) => !subjects[at].isGlobal && !isFile(subjects[at].specifier);
  if (!only) return exports.map((list, at) => (isPackage(at) ? list.filter(({ type }) => type) : list));
  const namesOf = (/** @type {import('./values.js').Export} */ { name, path: { names } }) => [name, names.at(-1)];
  const unknown = only.find((name) => !exports.flat().some((exported) => namesOf(exported).includes(name)));
  if (unknown !== undefined) {
    const modules = subjects.map(({ specifier }) => `\`${specifier}\``).join(' or ');
    const similar = exports.flat().find(({ name }) => name.toLowerCase() === unknown.toLowerCase());
    throw new Failure(
      `Nothing named \`${unknown}\` is exported by ${modules}.${similar ? ` Did you mean \`${similar.name}\`?` : ''}`,
    );
  }
  const isPicked = (/** @type {import('./values.js').Export} */ exported) =>
    only.some((name) => namesOf(exported).includes(name));
  return exports.map((list, at) => (subjects[at].isGlobal ? list : list.filter(isPicked)));
}

/** @param {string[]} specifiers */
function moduleNames(specifiers) {
  const names = specifiers.map((specifier) => {
    const name = isFile(specifier)
      ? path.parse(path.resolve(atRunTime(specifier))).name
      : specifier.replace(GLOBAL_PREFIX, '');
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
