// The Jest transformer, and the extractor that tells `--watch` what a file imports.
'use strict';

const { createHash } = require('node:crypto');
const path = require('node:path');
const { loadAddon } = require('../addon.js');
const { CompileError } = require('../compile-error.js');
const { languageOf } = require('../languages.js');
const { isInPackage } = require('../paths.js');
const { validatePluginOptions } = require('../request.js');
const { effectsWrapper } = require('./effects.js');

/** @typedef {import('./index.js').TransformOptions} TransformOptions */

/** @type {typeof import('./index.js').createTransformer} */
function createTransformer(options = {}) {
  validatePluginOptions(options);
  /** @type {{ request: string, output: ReturnType<typeof transform> } | undefined} */
  let latest;
  /** @type {(file: string, jest: TransformOptions) => string} */
  const requestOf = (file, jest) => `${jest.supportsStaticESM}:${file}`;

  return {
    // The output is its own key, since all that a file imports has a say in it. Compiling is quick
    // beside what the cache still saves, which is instrumenting the output for coverage.
    getCacheKey(_source, file, jest) {
      latest = { request: requestOf(file, jest), output: transform(file, jest, options) };
      const inputs = [latest, jest.instrument, jest.configString];
      return createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 32);
    },
    process(_source, file, jest) {
      const known = latest?.request === requestOf(file, jest) ? latest.output : undefined;
      latest = undefined;
      const { code, map, warnings } = known ?? transform(file, jest, options);
      for (const warning of warnings) process.stderr.write(`${warning.trimEnd()}\n\n`);
      return { code, map };
    },
  };
}

/**
 * @param {string} file
 * @param {TransformOptions} jest
 * @param {import('../bundlers/plugin-options.js').PluginOptions} options
 */
function transform(file, { config, supportsStaticESM }, { aliases, checkOverflow }) {
  const session = new (loadAddon().Session)({ cwd: config.rootDir, aliases });
  const { summary, diagnostics, dependencies } = session.inspect({ filename: file });
  if (!summary) {
    const error = new CompileError(diagnostics, dependencies);
    // Jest would show the first frame, which is ours, as the place of the mistake.
    error.stack = `${error.name}: ${error.message}`;
    throw error;
  }

  const format = supportsStaticESM && languageOf(file) === 'keli' ? 'esm' : 'cjs';
  const name = path.basename(file);
  const sourcePath = format === 'esm' && summary.usesModuleScope ? { path: name, url: encodeURIComponent(name) } : undefined;
  const interop = format === 'esm' ? interopOf(session, summary) : undefined;
  const linking = { deferEffects: true, sourceName: file, sourcePath, interop };
  const compiled = session.compile({ filename: file, format, sourceMap: 'separate', forCoverage: true, checkOverflow, linking });
  if (compiled.code === undefined) throw new CompileError(compiled.diagnostics, dependencies);

  const importsWithEffects = summary.imports.filter(
    (imported) => session.inspect({ filename: imported.file }).summary?.hasEvaluatedDeclarations,
  );
  const { before, after } = effectsWrapper(format, summary, importsWithEffects);
  const map = JSON.parse(/** @type {string} */ (compiled.map));
  map.mappings = ';'.repeat(before.split('\n').length - 1) + map.mappings;

  const warnings = diagnostics.filter((warning) => warning.file === summary.file && !isInPackage(file));
  // Under coverage, the report reads only the object, and stack traces only the comment.
  const code = before + compiled.code + after + inlineMapComment(map);
  return { code, map, warnings: warnings.map(({ rendered }) => rendered) };
}

/**
 * How to import JSON and CommonJS, whose exports Jest does not all offer by name.
 * @param {import('../native.js').Session} session
 * @param {import('../native.js').Summary} summary
 */
function interopOf(session, { file, foreignImports }) {
  if (foreignImports.length === 0) return undefined;
  const { links } = session.trace({ filename: file }, { folder: path.dirname(file), format: 'esm', canRequireEsm: false, builtins: {} });
  // What Node could only require, Jest may have a transformer for.
  return Object.fromEntries(links.flatMap(({ specifier, interop }) => (interop && interop !== 'required' ? [[specifier, interop]] : [])));
}

/** @param {object} map */
function inlineMapComment(map) {
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  return `\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${encoded}\n`;
}

/** @type {typeof import('./index.js').extract} */
function extract(source, file, extractFromJavaScript) {
  if (languageOf(file) !== 'keli') return extractFromJavaScript(source);
  return new Set(importsOf(source));
}

/**
 * Jest keeps the answer until the file itself changes, so it may not depend on other files, nor on
 * whether they compile. An import that is only mentioned in a comment costs a needless run at worst.
 * @param {string} source
 */
function* importsOf(source) {
  for (const [, word, specifier] of source.matchAll(/\b(import|from)\s*\(\s*"([^"\n]+)"/g)) {
    yield specifier;
    if (word === 'import') yield `./${specifier}${languageOf(specifier) ? '' : '.keli'}`;
  }
}

module.exports = { createTransformer, extract };
