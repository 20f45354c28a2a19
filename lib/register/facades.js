// Writes the ES modules that `import` gets for our files. They stand in front of the instance that
// `require` uses, since compiling the file to an ES module would make a second one.
//
// A program that `require` can load gets one facade, which requires it. In any other, each module
// has parts, told apart by the query of the file's URL:
//
//   App.keli                  passes on the exports of `code`, and makes the instance an entry
//   App.keli?keli=code-V      imports what the module imports, and hands that to the instance
//   App.keli?keli=hold-V      run before and after those imports, so that CommonJS among them can
//   App.keli?keli=release-V   require the file back without starting it too early
//
// A part carries the compiled code of version V, because it may be written on the hook thread.
// imported.js has the functions that the parts call.
'use strict';

const { languageOf } = require('../languages.js');
const { compileProgram, compileScript, needsImport } = require('./compile.js');

/** @typedef {import('./compile.js').Compiled} Compiled */

/**
 * @typedef {object} Runtime
 * @property {(file: string) => string} locate Gives the specifier of a file.
 * @property {(specifier: string, importer: string) => boolean} [isLeftToRequire] For one with no resolve hook.
 */

/** It has no dot: Bun asks no plugin about a path whose last dot comes before a digit. */
const PART = /[?&]keli=(code|hold|release)-(\w+)$/;
const RUNTIME = 'globalThis[Symbol.for("keli")]()';

/** @type {Map<string, { compiled: Compiled, warnings: object[], imports: Compiled[] }>} By version. */
const modules = new Map();

/**
 * @param {string} file
 * @param {string} query
 * @param {Runtime} runtime
 */
function facadeOf(file, query, runtime) {
  const [, part, version] = PART.exec(query) ?? [];
  const source = part === undefined ? entry(file, runtime) : partOf(part, version, runtime);
  // Under the file's own name, its source map and its coverage would be applied to this text.
  return `${source}\n//# sourceURL=keli:import\n`;
}

/**
 * @param {string} file
 * @param {Runtime} runtime
 */
function entry(file, runtime) {
  if (languageOf(file) === 'khepri') {
    compileScript(file);
    return requiring(file, []);
  }
  const { modules: program, warnings } = compileProgram(file);
  const root = program[program.length - 1];
  if (!needsImport(program)) return requiring(file, root.summary.exports);
  const byFile = new Map(program.map((compiled) => [compiled.summary.file, compiled]));
  for (const compiled of program) {
    modules.set(compiled.version, {
      compiled,
      warnings: warnings.filter((warning) => warning.file === compiled.summary.file),
      imports: compiled.summary.imports.map((edge) => /** @type {Compiled} */ (byFile.get(edge.file))),
    });
  }
  const code = specifierOf('code', root, runtime);
  const names = [...named(root.summary.exports), 'default', 'module.exports'];
  return `import { "keli:link" as link } from ${code};
export { ${names.map(literal).join(', ')} } from ${code};
${RUNTIME}.enter(link());`;
}

/**
 * @param {string} file
 * @param {string[]} exports
 */
function requiring(file, exports) {
  const names = named(exports);
  return `const all = ${RUNTIME}.requireFile(${literal(file)});
${names.map((name, index) => `const e${index} = all[${literal(name)}];`).join('\n')}
${exportList(names)}`;
}

/**
 * @param {string} part
 * @param {string} version
 * @param {Runtime} runtime
 */
function partOf(part, version, runtime) {
  const { compiled, warnings, imports } = /** @type {NonNullable<ReturnType<typeof modules.get>>} */ (modules.get(version));
  if (part !== 'code') {
    return `import { "keli:link" as link } from ${specifierOf('code', compiled, runtime)};\n${RUNTIME}.${part}(link());`;
  }
  const foreign = [...new Set(compiled.loadOrder)].filter(
    (specifier) => !runtime.isLeftToRequire?.(specifier, compiled.summary.file),
  );
  const loads = [
    ...imports.map((other, index) => `import { "keli:link" as k${index} } from ${specifierOf('code', other, runtime)};`),
    ...foreign.map((specifier, index) => `import * as f${index} from ${literal(specifier)};`),
  ];
  const names = named(compiled.summary.exports);
  const functions = new Set(compiled.functions);
  // In a cycle, others run before this text does. They find only what is hoisted: `var` and functions.
  const declarations = names.map((name, index) =>
    functions.has(name)
      ? `function e${index}(...values) { return ${RUNTIME}.startEarly(link())[${literal(name)}](...values); }`
      : `let e${index};`,
  );
  return `import ${specifierOf('hold', compiled, runtime)};
${loads.join('\n')}
import ${specifierOf('release', compiled, runtime)};
var instance, all;
function link() {
  if (instance) return instance;
  ${imports.map((_, index) => `k${index}();`).join(' ')}
  const namespaces = [${foreign.map((specifier, index) => `[${literal(specifier)}, f${index}]`).join(', ')}];
  return (instance = ${RUNTIME}.link(${literal(compiled)}, namespaces, ${literal(warnings)}));
}
${declarations.join('\n')}
${RUNTIME}.takeTurn(link(), (exports) => {
  all = exports;
  ${names.map((name, index) => `e${index} = all[${literal(name)}];`).join(' ')}
});
export { link as "keli:link" };
${exportList(names)}`;
}

/**
 * The default export is the object of all exports, even if one of them has that name.
 * @param {string[]} exports
 */
function named(exports) {
  return exports.filter((name) => name !== 'default');
}

/** @param {string[]} names */
function exportList(names) {
  const list = names.map((name, index) => `, e${index} as ${literal(name)}`);
  return `export { all as default, all as "module.exports"${list.join('')} };`;
}

/**
 * @param {string} part
 * @param {Compiled} compiled
 * @param {Runtime} runtime
 */
function specifierOf(part, { summary, version }, runtime) {
  return literal(`${runtime.locate(summary.file)}?keli=${part}-${version}`);
}

/**
 * Node 20 would take a source map's comment for this module's own, even inside a string.
 * @param {unknown} value
 */
function literal(value) {
  return JSON.stringify(value).replaceAll('# source', String.raw`\u0023 source`);
}

/**
 * Whether a URL is that of a facade's part.
 * @param {string} url
 */
function isPart(url) {
  return PART.test(url);
}

module.exports = { facadeOf, isPart };
