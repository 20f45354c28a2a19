// What the Rollup and Vite plugins share, since Vite takes Rollup's hooks.
'use strict';

const path = require('node:path');
const { languageOf } = require('../languages.js');
const { libraryCode } = require('./build.js');
const { PART_REQUEST, splitQuery } = require('./parts.js');

/** @typedef {import('keli').Diagnostic} Diagnostic */
/** @typedef {InstanceType<typeof import('./build.js').Build>} Build */

/**
 * The part of a plugin context that Rollup, Rolldown and Vite's dev server agree on.
 * @typedef {object} Context
 * @property {{ watchMode: boolean }} meta
 * @property {(file: string) => void} addWatchFile
 * @property {(log: ReturnType<typeof toLog>) => void} warn
 * @property {(log: ReturnType<typeof toLog>) => never} error
 */

/** The `\0` tells other plugins that no file has this name. */
const LIBRARY_ID = '\0keli-standard-library';

/** @type {import('./build.js').Host} */
const HOST = { sourceMap: 'separate', wrapScript: true };

/** Vite's ways to import a file as something other than its code. */
const ASSET_QUERY = /[?&](?:raw|url|worker|sharedworker)(?:[&=]|$)/;

/**
 * The file and query of a module that is ours to compile.
 * @param {string} id
 */
function sourceOf(id) {
  const source = splitQuery(id);
  const isOurs = !id.startsWith('\0') && languageOf(source.file) && !ASSET_QUERY.test(source.query);
  return isOurs ? source : undefined;
}

/**
 * The id that one Keli module means by its request for another.
 * @param {string} request
 * @param {string | undefined} importer
 */
function resolvePart(request, importer) {
  if (!importer || !PART_REQUEST.test(request)) return null;
  return path.resolve(path.dirname(importer), request);
}

/**
 * The `load` hook of a build. `transform` would put the query into the source map's file names.
 * @param {Context} context
 * @param {Build} build
 * @param {string} id
 * @param {InstanceType<typeof import('./missing-files.js').RebuildTrigger>} trigger
 */
function load(context, build, id, trigger) {
  if (id === LIBRARY_ID) return loadLibrary();
  const source = sourceOf(id);
  if (!source) return null;
  const loaded = build.load(source.file, source.query, HOST);
  const more = loaded.errors.length > 0 && context.meta.watchMode ? [trigger.watch(loaded.dependencies)] : [];
  for (const file of [source.file, ...loaded.dependencies, ...more]) context.addWatchFile(file);
  return deliver(context, { ...loaded, errors: build.unreported(loaded.errors) });
}

function loadLibrary() {
  return { code: libraryCode(), map: noMappings(), moduleSideEffects: false };
}

/**
 * Reports a module's diagnostics, and gives it the form that a hook returns.
 * @param {Context} context
 * @param {import('./build.js').Module} loaded
 */
function deliver(context, { code = '', map, runsEffects, errors, warnings }) {
  for (const warning of warnings) context.warn(toLog([warning]));
  if (errors.length > 0) context.error(toLog(errors));
  return {
    code,
    map: map ?? noMappings(),
    // Evaluated declarations run even if their package says `"sideEffects": false`.
    ...(runsEffects && { moduleSideEffects: true }),
  };
}

function noMappings() {
  return { mappings: /** @type {const} */ ('') };
}

/**
 * A hook can fail only once, so the frame shows every diagnostic and the rest describes the first.
 * The message repeats the place, because Vite prints a warning's message alone.
 * @param {Diagnostic[]} diagnostics
 */
function toLog(diagnostics) {
  const [{ code, message, file, line, column }] = diagnostics;
  return {
    message: `${message} (${file}:${line}:${column})`,
    pluginCode: code,
    id: file,
    loc: { file, line, column: column - 1 },
    frame: diagnostics.map(({ rendered }) => rendered.trimEnd()).join('\n\n'),
  };
}

module.exports = { HOST, LIBRARY_ID, deliver, load, loadLibrary, resolvePart, sourceOf };
