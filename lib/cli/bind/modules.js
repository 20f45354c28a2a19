// Shares the declarations out among files, and writes the text of each.
'use strict';

const { loadAddon } = require('../../addon.js');
const { Failure } = require('../terminal.js');
const { docstring } = require('./docstrings.js');

/** @import { Declaration, Entry } from './model.js' */

/** Only a file that starts with this is ever replaced. */
const HEADER = '// Written by `keli bind`, which replaces this file.';
/** The checker reports a hundred faults at a time. So many would mean a fault of ours, which must not go unseen. */
const ROUNDS = 10;
const SHARED = 'SharedTypes';
const SHARED_IMPORT = `= module.import("./${SHARED}.keli")`;

/**
 * @param {Declaration[]} subjects One for each specifier, by the name of its file.
 * @param {Declaration[]} types
 * @returns {Map<string, { text: string, entries: Entry[] }>} By name, without the extension.
 */
function writeModules(subjects, types) {
  const reached = subjects.map((subject) => reachedFrom([subject]));
  const byName = types.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const isShared = (/** @type {Declaration} */ type) => reached.filter((set) => set.has(type)).length > 1;
  const shared = accepted(entriesOf(byName.filter(isShared)), []);
  const modules = new Map(shared.length > 0 ? [[SHARED, { text: printed(shared, false), entries: shared }]] : []);
  for (const [at, subject] of subjects.entries()) {
    const importsShared = [...reached[at]].some(isShared);
    const own = byName.filter((type) => reached[at].has(type) && !isShared(type));
    const entries = accepted(entriesOf([subject, ...own]), importsShared ? shared : []);
    modules.set(subject.name, { text: printed(entries, importsShared), entries });
  }
  return modules;
}

/** @param {Declaration[]} subjects */
function reachedFrom(subjects) {
  const reached = new Set(subjects);
  for (const { entry, members } of reached) {
    for (const { uses } of entry ? [entry, ...members] : members) for (const used of uses) reached.add(used);
  }
  return reached;
}

/** @param {Declaration[]} declarations */
function entriesOf(declarations) {
  return declarations
    .flatMap(({ entry, members }) => (entry ? [entry, ...members] : members))
    .filter(({ code }) => code);
}

/**
 * Of two overloads that Keli takes for the same, the first stays, as TypeScript tries it first. Whatever
 * else the checker finds fault with is left out too, so that no declaration can spoil the file.
 * @param {Entry[]} entries
 * @param {Entry[]} imported
 */
function accepted(entries, imported) {
  const keys = new Set(imported.map(({ key }) => key));
  let kept = entries.filter(({ key }) => key === undefined || (!keys.has(key) && keys.add(key)));
  const context = imported.filter(({ key }) => key === undefined);
  for (let round = 1; ; round++) {
    const lines = [...kept, ...context].map(({ code }) => code.replaceAll('\n', ' '));
    const { diagnostics } = loadAddon().check({
      cwd: process.cwd(),
      filename: 'Bindings.keli',
      source: lines.join('\n'),
    });
    if (diagnostics.length === 0) return kept;
    const faulty = new Set(diagnostics.map(({ line }) => line - 1));
    const remaining = kept.filter((_, at) => !faulty.has(at));
    if (remaining.length === kept.length || round === ROUNDS)
      throw new Failure(`The bindings cannot be written.\n${diagnostics[0].rendered}`);
    kept = remaining;
  }
}

/**
 * @param {Entry[]} entries
 * @param {boolean} importsShared
 */
function printed(entries, importsShared) {
  const declarations = entries.map(({ code, doc }) => (doc.trim() ? `${docstring(doc)}\n${code}` : code));
  const source = `${[HEADER, ...(importsShared ? [SHARED_IMPORT] : []), ...declarations].join('\n\n')}\n`;
  const { code, diagnostics } = loadAddon().format({ cwd: process.cwd(), filename: 'Bindings.keli', source });
  if (code === undefined) throw new Failure(`The bindings cannot be written.\n${diagnostics[0].rendered}`);
  return code;
}

module.exports = { HEADER, SHARED, SHARED_IMPORT, reachedFrom, writeModules };
